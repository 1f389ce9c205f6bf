// From a path to a JSON value: bytes, unpacked bytes, text, value. What only some files need is loaded when they do.

import { decode } from '../input/decode.js';
import { MIB } from '../input/limits.js';
import { lookAhead, nameOf, type ReadEvents, readChunks } from '../input/source.js';
import { parseWhole } from './parse-whole.js';

export type { ReadEvents };

/** Up to this size a text is parsed in one piece. Beyond it, streaming saves memory and costs little time. */
const WHOLE_BYTES = 16 * MIB;

/** Enough to tell the formats apart. */
const HEAD_BYTES = 4096;

async function withHead(chunks: AsyncGenerator<Buffer>): Promise<[head: Buffer, all: AsyncGenerator<Buffer>]> {
  const { taken, all } = await lookAhead(chunks, HEAD_BYTES);
  const size = taken.reduce((sum, chunk) => sum + chunk.length, 0);
  return [Buffer.concat(taken, Math.min(size, HEAD_BYTES)), all];
}

async function parse(texts: AsyncGenerator<string>, path: string, events: ReadEvents): Promise<unknown> {
  const { taken, ended, all } = await lookAhead(texts, WHOLE_BYTES);
  const document = ended ? parseWhole(taken.join('')) : undefined;
  if (document !== undefined) return document;
  const { readStream } = await import('./read-stream.js');
  return readStream(all, nameOf(path), events);
}

/**
 * The JSON in a file, or in standard input for `-`. A sequence comes as an array of features, or as a collection where
 * it has members to keep. Integers beyond 2^53 are bigints, except in coordinates. Whether it is GeoJSON is not checked.
 */
export async function readGeoJSON(path: string, events: ReadEvents): Promise<unknown> {
  const source = readChunks(path, WHOLE_BYTES);
  try {
    let [head, bytes] = await withHead(source);
    const gzipped = head[0] === 0x1f && head[1] === 0x8b;
    if (gzipped) [head, bytes] = await withHead((await import('../input/gunzip.js')).gunzip(bytes, path));
    if (!/^(?:\xef\xbb\xbf)?\s*[[{]/.test(head.toString('latin1'))) {
      (await import('../input/other-formats.js')).refuseOtherBytes(head, path, gzipped);
    }
    const document = await parse(decode(bytes, head, path, events), path, events);
    if ((document as { type?: unknown } | null)?.type !== 'FeatureCollection') {
      (await import('../input/other-formats.js')).refuseOtherJSON(document, path, gzipped);
    }
    return document;
  } finally {
    // RegExp keeps the subject of its last match, and a slice keeps the whole text that it was cut from.
    /^/.test('');
    await source.return(undefined);
  }
}
