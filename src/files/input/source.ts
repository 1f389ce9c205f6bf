// The bytes of a file, a pipe or standard input, as chunks.

import { closeSync, fstatSync, openSync, read, readSync } from 'node:fs';
import { NetmendError } from '../../support/errors.js';
import { MAX_BYTES, MIB } from './limits.js';

export interface ReadEvents {
  warn(message: string): void;
  /** Called every few megabytes of a large input. An error thrown here ends the reading. */
  progress(message: string): void;
}

/** Every chunk has at least this size, except the last. */
export const CHUNK_BYTES = MIB;

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EISDIR: 'it is a folder, not a file',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
};

export function isStandardInput(path: string): boolean {
  // /dev/stdin cannot be opened when a parent process hands over a socket, so it is read by its number too.
  return path === '-' || path === '/dev/stdin';
}

/** The input as a message names it. */
export function nameOf(path: string): string {
  return isStandardInput(path) ? 'Standard input' : path;
}

export function tooLarge(path: string): NetmendError {
  return new NetmendError(
    `${nameOf(path)} holds more than the limit of ${MAX_BYTES / 1024 / MIB} GiB. Only a run in tiles and a stream take more.`,
  );
}

/** A failed system call as a message for the user. Any other error stays as it is. */
export function cannotRead(error: unknown, path: string): unknown {
  const { code, message } = error as NodeJS.ErrnoException;
  return code === undefined ? error : new NetmendError(`${nameOf(path)} cannot be read: ${CAUSES[code] ?? message}.`);
}

/** A pipe may stall, and a signal must be noticed meanwhile. */
function readPipe(descriptor: number, buffer: Buffer): Promise<number> {
  return new Promise((resolve, reject) =>
    read(descriptor, buffer, 0, buffer.length, null, (error, count) => (error ? reject(error) : resolve(count))),
  );
}

async function readUpTo(descriptor: number, size: number, isFile: boolean): Promise<Buffer> {
  const buffer = Buffer.allocUnsafeSlow(size);
  let filled = 0;
  while (filled < size) {
    try {
      const rest = buffer.subarray(filled);
      const count = isFile ? readSync(descriptor, rest) : await readPipe(descriptor, rest);
      if (count === 0) break;
      filled += count;
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === 'EOF') break; // How Windows ends a pipe.
      if (code !== 'EAGAIN') throw error;
      // Another process has made the pipe non-blocking, and it is empty for now.
      await new Promise((resolve) => setTimeout(resolve, 1));
    }
  }
  return buffer.subarray(0, filled);
}

/** A file of up to `wholeBytes` comes as one chunk, which saves joining them. */
export async function* readChunks(path: string, wholeBytes: number, maxBytes: number): AsyncGenerator<Buffer> {
  let opened: number | undefined;
  try {
    if (!isStandardInput(path)) opened = openSync(path, 'r');
    const descriptor = opened ?? 0;
    const stats = fstatSync(descriptor);
    const { size } = stats;
    if (size > maxBytes) throw tooLarge(path);
    const chunkBytes = size <= wholeBytes ? Math.max(size + 1, CHUNK_BYTES) : CHUNK_BYTES;
    for (let total = 0; ; ) {
      const chunk = await readUpTo(descriptor, chunkBytes, stats.isFile());
      total += chunk.length;
      if (total > maxBytes) throw tooLarge(path);
      if (chunk.length > 0) yield chunk;
      if (chunk.length < chunkBytes) return;
    }
  } catch (error) {
    throw cannotRead(error, path);
  } finally {
    if (opened !== undefined) closeSync(opened);
  }
}

/** Takes chunks until they exceed `size`. `all` gives those again, and then the rest. */
export async function lookAhead<Chunk extends { length: number }>(
  chunks: AsyncGenerator<Chunk>,
  size: number,
): Promise<{ taken: Chunk[]; ended: boolean; all: AsyncGenerator<Chunk> }> {
  const taken: Chunk[] = [];
  let total = 0;
  while (total <= size) {
    const next = await chunks.next();
    if (next.done) break;
    taken.push(next.value);
    total += next.value.length;
  }
  async function* all(): AsyncGenerator<Chunk> {
    try {
      while (taken.length > 0) yield taken.shift() as Chunk;
      yield* chunks;
    } finally {
      await chunks.return(undefined);
    }
  }
  return { taken, ended: total <= size, all: all() };
}
