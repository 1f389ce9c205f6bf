import { existsSync, statSync } from 'node:fs';
import { MIB } from './limits.js';
import type { Opened } from './opened.js';
import { isStandardInput, lookAhead, readChunks } from './source.js';

/** Up to this size a text is parsed in one piece. Beyond it, streaming saves memory and costs little time. */
export const WHOLE_BYTES = 16 * MIB;

/** Enough to tell the formats apart. */
const HEAD_BYTES = 65_536;

async function withHead(chunks: AsyncGenerator<Buffer>): Promise<[head: Buffer, all: AsyncGenerator<Buffer>]> {
  const { taken, all } = await lookAhead(chunks, HEAD_BYTES);
  const size = taken.reduce((sum, chunk) => sum + chunk.length, 0);
  return [Buffer.concat(taken, Math.min(size, HEAD_BYTES)), all];
}

export function startsAsJSON(head: Buffer): boolean {
  return /^(?:\xef\xbb\xbf)?\s*[[{]/.test(head.toString('latin1', 0, 4096));
}

export async function open(location: string, maxBytes: number, path: string = location): Promise<Opened> {
  if (/\.gdb[/\\]?$/i.test(location) && existsSync(location)) {
    const { conversion } = await import('./conversion.js');
    throw conversion({ name: 'a file geodatabase', extension: 'gdb', layered: true }, location.replace(/[/\\]$/, ''));
  }
  const source = readChunks(location, WHOLE_BYTES, maxBytes);
  const close = async (): Promise<void> => void (await source.return(undefined));
  try {
    let [head, bytes] = await withHead(source);
    const gzipped = head[0] === 0x1f && head[1] === 0x8b;
    if (gzipped) [head, bytes] = await withHead((await import('./gunzip.js')).gunzip(bytes, path, maxBytes));
    const seekable = !gzipped && !isStandardInput(location) && statSync(location).isFile();
    return { path, location, head, bytes, gzipped, seekable, close };
  } catch (error) {
    await close();
    throw error;
  }
}
