// Features to text, a batch at a time, so that neither all features nor all text are in memory at once.

import { columnsOf, measuresAlone, SCHEMA_MEMBER } from '../../geojson/schema.js';
import { NetmendError } from '../../support/errors.js';
import type { AnyFeature, Batches } from '../batches.js';
import { isDefaultCrs } from './default-crs.js';
import { markedReal, toJSONText, unmarked } from './json-text.js';

export { toJSONText };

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

/** Of the schema, GeoJSON keeps only what changes the meaning of its numbers. */
function written(members: Record<string, unknown>): Record<string, unknown> {
  const { features: _, [SCHEMA_MEMBER]: _schema, ...others } = members;
  return measuresAlone(members) ? { ...others, [SCHEMA_MEMBER]: { z: false, m: true } } : others;
}

type Print = (features: AnyFeature[]) => string;

/** Whole numbers in a column of reals are written as 2.0, by which GDAL and pandas know the column's type. */
function printer(members: Record<string, unknown>, print: Print): Print {
  const reals = columnsOf(members).filter(({ type }) => type.startsWith('float'));
  if (reals.length === 0) return print;
  const withMarks = (feature: AnyFeature): AnyFeature => {
    const properties = feature.properties && { ...feature.properties };
    for (const { name } of reals) {
      if (properties && Number.isSafeInteger(properties[name])) properties[name] = markedReal(properties[name]);
    }
    return { ...feature, properties };
  };
  return (features) => unmarked(print(features.map(withMarks)));
}

/** The text of one feature, as it stands in a collection with these members. */
export function featurePrinter(members: Record<string, unknown>): (feature: AnyFeature) => string {
  const print = printer(members, ([feature]) => toJSONText(feature));
  return (feature) => print([feature]);
}

async function* collection(members: Record<string, unknown>, batches: Batches): AsyncGenerator<string> {
  const first = 'type' in members ? written(members) : { type: 'FeatureCollection', ...written(members) };
  yield toJSONText({ ...first, features: [] }).slice(0, -2);
  let separator = '';
  for await (const batch of batches) {
    if (batch.length === 0) continue;
    for (const text of pieces(
      batch,
      printer(members, (some) => toJSONText(some).slice(1, -1)),
    )) {
      yield separator + text;
      separator = ',';
    }
  }
  // A stream that is being read may have found more members after its features.
  const late = Object.entries(written(members)).filter(([name]) => !Object.hasOwn(first, name));
  yield `]${late.map(([name, value]) => `,${toJSONText(name)}:${toJSONText(value)}`).join('')}}\n`;
}

async function* sequence(members: Record<string, unknown>, batches: Batches, prefix: string): AsyncGenerator<string> {
  for await (const batch of batches) {
    yield* pieces(
      batch,
      printer(members, (some) => some.map((feature) => `${prefix}${toJSONText(feature)}\n`).join('')),
    );
  }
  if (!isDefaultCrs(members.crs)) {
    throw new NetmendError(
      'The input gives its `crs` after its features, too late for a sequence. Name a .geojson file.',
    );
  }
}

/**
 * The text of a FeatureCollection, or of a sequence of features where `path` is named like one. A sequence has no place
 * for a `crs`, so data that needs one stays a collection, on one line: a sequence of a single record.
 */
export function streamChunks(members: Record<string, unknown>, batches: Batches, path?: string): AsyncIterable<string> {
  const extension = /\.(geojsons|geojsonl|geojsonseq|ndjson|ndgeojson|jsonl)(?:\.gz)?$/i.exec(path ?? '')?.[1];
  if (!extension || !isDefaultCrs(members.crs)) return collection(members, batches);
  return sequence(members, batches, extension.toLowerCase() === 'geojsons' ? '\x1e' : '');
}
