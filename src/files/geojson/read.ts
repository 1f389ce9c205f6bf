// From a path to a JSON value: bytes, unpacked bytes, text, value. What only some files need is loaded when they do.

import { decode } from '../input/decode.js';
import { type Opened, startsAsJSON, WHOLE_BYTES } from '../input/open.js';
import { lookAhead, nameOf, type ReadEvents } from '../input/source.js';
import { parseWhole } from './parse-whole.js';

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
export async function parseGeoJSON(
  { path, head, bytes, gzipped, close }: Opened,
  events: ReadEvents,
  encoding?: string,
): Promise<unknown> {
  try {
    if (!startsAsJSON(head)) (await import('../input/other-formats.js')).refuseOtherBytes(head, path, gzipped);
    const document = await parse(decode(bytes, head, path, events, encoding), path, events);
    if ((document as { type?: unknown } | null)?.type !== 'FeatureCollection') {
      (await import('../input/other-formats.js')).refuseOtherJSON(document, path, gzipped);
    }
    return document;
  } finally {
    // RegExp keeps the subject of its last match, and a slice keeps the whole text that it was cut from.
    /^/.test('');
    await close();
  }
}
