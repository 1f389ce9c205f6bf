// Features to text, a batch at a time, so that neither all features nor all text are in memory at once.

import type { Feature, Geometry } from 'geojson';
import { NetmendError } from '../../support/errors.js';
import { isDefaultCrs } from './default-crs.js';
import { toJSONText } from './json-text.js';

export { toJSONText };

type AnyFeature = Feature<Geometry | null>;

/** Enough to make the cost of a call vanish, and few enough for the text to die young. */
const BATCH_FEATURES = 200;

function* batches(features: Iterable<AnyFeature>): Generator<AnyFeature[]> {
  let batch: AnyFeature[] = [];
  for (const feature of features) {
    if (batch.push(feature) < BATCH_FEATURES) continue;
    yield batch;
    batch = [];
  }
  if (batch.length > 0) yield batch;
}

/** The text of a batch: in one piece, or in several where it is too long for a string. */
function* pieces(batch: AnyFeature[], print: (batch: AnyFeature[]) => string): Generator<string> {
  let text: string;
  try {
    text = print(batch);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    if (batch.length === 1) throw new NetmendError('A single feature is too large to write: the limit is 512 MB.');
    for (const feature of batch) yield* pieces([feature], print);
    return;
  }
  yield text;
}

function* collection(members: Record<string, unknown>, features: Iterable<AnyFeature>): Generator<string> {
  const { features: _, ...others } = members;
  yield toJSONText({ ...others, features: [] }).slice(0, -2);
  let separator = '';
  for (const batch of batches(features)) {
    for (const text of pieces(batch, (some) => toJSONText(some).slice(1, -1))) {
      yield separator + text;
      separator = ',';
    }
  }
  yield ']}\n';
}

function* sequence(features: Iterable<AnyFeature>, prefix: string): Generator<string> {
  for (const batch of batches(features)) {
    yield* pieces(batch, (some) => some.map((feature) => `${prefix}${toJSONText(feature)}\n`).join(''));
  }
}

/**
 * The text of a FeatureCollection, or of a sequence of features where `path` is named like one. A sequence has no place
 * for a `crs`, so data that needs one stays a collection, on one line: a sequence of a single record.
 */
export function collectionChunks(
  members: Record<string, unknown>,
  features: Iterable<AnyFeature>,
  path?: string,
): Iterable<string> {
  const extension = /\.(geojsons|geojsonl|geojsonseq|ndjson|ndgeojson|jsonl)(?:\.gz)?$/i.exec(path ?? '')?.[1];
  if (!extension || !isDefaultCrs(members.crs)) return collection(members, features);
  return sequence(features, extension.toLowerCase() === 'geojsons' ? '\x1e' : '');
}
