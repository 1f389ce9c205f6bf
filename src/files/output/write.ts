// Writes outputs so that a failure or an interrupt leaves every earlier file as it was.

import { closeSync, openSync, writeSync } from 'node:fs';
import { type Destination, explain, findDestinations } from './destination.js';
import { admitSignals, Temporaries } from './temporaries.js';

export interface Output {
  /** Undefined and `-` are standard output. A name that ends in .gz is packed with gzip. */
  path: string | undefined;
  chunks: Iterable<string>;
}

/** Writing is synchronous, which is fastest, and pauses after this many bytes so that an interrupt is noticed. */
const BYTES_BETWEEN_PAUSES = 2 ** 20;

async function writeChunks(descriptor: number, { path, chunks }: Output): Promise<void> {
  const packed = path && /\.gz$/i.test(path) ? (await import('./gzip.js')).gzip(chunks) : undefined;
  let scratch = Buffer.alloc(0);
  let sincePause = 0;
  for await (const chunk of packed ?? chunks) {
    // A UTF-16 unit takes up to three bytes. One buffer serves all chunks, to spare the garbage collector.
    if (typeof chunk === 'string' && scratch.length < 3 * chunk.length) scratch = Buffer.allocUnsafe(4 * chunk.length);
    const bytes = typeof chunk === 'string' ? scratch.subarray(0, scratch.write(chunk)) : chunk;
    for (let written = 0; written < bytes.length; ) {
      try {
        written += writeSync(descriptor, bytes, written);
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

async function writeAndClose(descriptor: number, output: Output): Promise<void> {
  try {
    await writeChunks(descriptor, output);
  } finally {
    closeSync(descriptor);
  }
}

async function writeDirectly(destination: Destination, output: Output): Promise<void> {
  try {
    if (destination.kind === 'descriptor') await writeChunks(destination.descriptor, output);
    if (destination.kind === 'device') await writeAndClose(openSync(destination.path, 'a'), output);
  } catch (error) {
    // The reader has all it wants, as `head` has. A socket says so with ECONNRESET, and Windows with EOF.
    const code = (error as NodeJS.ErrnoException | undefined)?.code;
    if (code !== 'EPIPE' && code !== 'ECONNRESET' && code !== 'EOF') throw explain(error, output.path);
  }
}

/** Refuses, before any work is done, what `writeOutputs` would refuse after it. */
export function checkOutputPaths(paths: (string | undefined)[]): void {
  findDestinations(paths);
}

/** Writes pipes and devices first, then files. No file is replaced until all outputs are complete. */
export async function writeOutputs(outputs: Output[]): Promise<void> {
  const destinations = findDestinations(outputs.map(({ path }) => path));
  // A pipe can block for ever, so it is written while a signal still ends the process by itself.
  const files: (Destination & { kind: 'file'; output: Output })[] = [];
  for (const [i, destination] of destinations.entries()) {
    if (destination.kind === 'file') files.push({ ...destination, output: outputs[i] });
    else await writeDirectly(destination, outputs[i]);
  }
  if (files.length === 0) return;

  const temporaries = new Temporaries();
  let current = files[0];
  try {
    for (current of files) await writeAndClose(temporaries.open(current.path, current.earlier), current.output);
    await admitSignals();
    for (current of files) temporaries.rename(current.path);
  } catch (error) {
    throw explain(error, current.output.path);
  } finally {
    temporaries.discard();
  }
}
