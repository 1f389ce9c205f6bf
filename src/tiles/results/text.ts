// GeoJSON from features that the tasks have turned into text already, so that the one process only copies bytes.

import { randomUUID } from 'node:crypto';
import type { AnyFeature } from '../../files/batches.js';
import { streamChunks } from '../../files/geojson/serialize.js';
import { ByteWriter } from '../work/bytes.js';

const CHUNK_BYTES = 2 ** 20;

/** What the writer puts before, between and after features, as it shows with two stand-ins. */
async function frameOf(members: Record<string, unknown>, path: string | undefined): Promise<Buffer[]> {
  const standIn: AnyFeature = { type: 'Feature', id: randomUUID(), properties: null, geometry: null };
  let text = '';
  for await (const piece of streamChunks(members, [[standIn, standIn]], path)) text += piece;
  return text.split(JSON.stringify(standIn)).map((piece) => Buffer.from(piece));
}

export async function* framed(
  members: Record<string, unknown>,
  features: Iterable<Uint8Array>,
  path: string | undefined,
): AsyncGenerator<string | Uint8Array> {
  const [head, between, tail] = await frameOf(members, path);
  let writer = new ByteWriter(2 * CHUNK_BYTES);
  let before = head;
  for (const feature of features) {
    writer.copy(before);
    writer.copy(feature);
    before = between;
    if (writer.length < CHUNK_BYTES) continue;
    yield writer.bytes;
    writer = new ByteWriter(2 * CHUNK_BYTES);
  }
  yield* before === head ? streamChunks(members, [], path) : [writer.bytes, tail];
}
