import { fstatSync, write, writeSync } from 'node:fs';
import { admitSignals } from './interrupts.js';

/** Text is written as UTF-8. */
export type Chunks = Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;

/** A file is written synchronously, which is fastest, with a pause after this many bytes for an interrupt. */
const BYTES_BETWEEN_PAUSES = 2 ** 20;

/** A pipe may stall, and a signal must be noticed meanwhile. */
function writePipe(descriptor: number, bytes: Uint8Array): Promise<number> {
  return new Promise((resolve, reject) =>
    write(descriptor, bytes, (error, count) => (error ? reject(error) : resolve(count))),
  );
}

export async function writeChunks(descriptor: number, chunks: Chunks): Promise<void> {
  const isFile = fstatSync(descriptor).isFile();
  let scratch = Buffer.alloc(0);
  let sincePause = 0;
  for await (const chunk of chunks) {
    // A UTF-16 unit takes up to three bytes. One buffer serves all chunks, to spare the garbage collector.
    if (typeof chunk === 'string' && scratch.length < 3 * chunk.length) scratch = Buffer.allocUnsafe(4 * chunk.length);
    const bytes = typeof chunk === 'string' ? scratch.subarray(0, scratch.write(chunk)) : chunk;
    for (let written = 0; written < bytes.length; ) {
      try {
        const rest = bytes.subarray(written);
        written += isFile ? writeSync(descriptor, rest) : await writePipe(descriptor, rest);
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
        // A non-blocking pipe is full for now.
        await new Promise((resolve) => setTimeout(resolve, 1));
      }
    }
    sincePause += bytes.length;
    if (sincePause < BYTES_BETWEEN_PAUSES) continue;
    sincePause = 0;
    await admitSignals();
  }
}
