// GeoJSON of any size as batches of features. Whatever the parser has finished is taken from it after each window.

import { checkedFeature, checkedFeatures } from '../../geojson/features.js';
import { NetmendError } from '../../support/errors.js';
import { type AnyFeature, inBatches } from '../batches.js';
import { refuseOtherJSON } from '../input/other-formats.js';
import { CHUNK_BYTES, nameOf, type ReadEvents } from '../input/source.js';
import { StreamParser } from './parse-stream.js';
import { RecordJoiner } from './sequence.js';
import { NumberSettler } from './settle-numbers.js';

/** Fills `members` as they come. */
export async function* streamFeatures(
  texts: AsyncIterable<string>,
  members: Record<string, unknown>,
  { path, gzipped }: { path: string; gzipped: boolean },
  events: ReadEvents,
): AsyncGenerator<AnyFeature[]> {
  const name = nameOf(path);
  const parser = new StreamParser(name, true);
  const joiner = new RecordJoiner(name);
  const settler = new NumberSettler();
  let records = 0;
  let count = 0;
  let read = 0;

  function* take(finished: unknown[], open?: unknown): Generator<AnyFeature[]> {
    const taken = open === undefined ? finished : [...finished, open];
    settler.settle(taken, parser.sawLiterals);
    for (const record of taken) {
      if (count === 0) refuseOtherJSON(record, path, gzipped);
      // What is neither a collection nor a feature is refused in the words for a whole document.
      if (records === 0 && record !== open && !Array.isArray(record))
        checkedFeatures({ ...(record as object), features: [] });
      const features = joiner.add(record, record === open).map((item) => checkedFeature(item, count++));
      if (record !== open) records++;
      if (features.length > 0 && count === features.length) Object.assign(members, joiner.members());
      yield* inBatches(features);
    }
  }

  for await (const text of texts) {
    for (let start = 0; start < text.length; start += CHUNK_BYTES) {
      parser.write(text.slice(start, start + CHUNK_BYTES));
      yield* take(...parser.drain());
    }
    read += text.length;
    events.progress(`Reading: ${Math.round(read / 1e6)} MB`);
  }
  yield* take(parser.end());
  if (records === 0) throw new NetmendError(`${name} is empty.`);
  delete members.bbox;
  Object.assign(members, joiner.members());
  const warning = settler.warning();
  if (warning) events.warn(`${name} ${warning}`);
}
