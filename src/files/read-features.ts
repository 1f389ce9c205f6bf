import type { FeatureCollection, Geometry } from 'geojson';
import { checkedFeatures } from '../geojson/features.js';
import { aListener } from '../geojson/from-geojson.js';
import { NetmendError, quote } from '../support/errors.js';
import { checkOptions, type Rule, type Rules, someNames } from '../support/options.js';
import { type AnyFeature, BATCH_FEATURES } from './batches.js';
import type { Format, ReadOptions } from './format.js';
import { FORMATS } from './formats.js';
import { parseGeoJSON } from './geojson/read.js';
import type { FeatureStream } from './input/feature-stream.js';
import { type Opened, open, startsAsJSON } from './input/open.js';
import type { ReadEvents } from './input/source.js';

export const aName: Rule = { expected: 'a name', accepts: (value) => typeof value === 'string' && value !== '' };

const RULES: Rules<ReadOptions> = {
  layer: aName,
  encoding: aName,
  ways: someNames,
  prefer: {
    expected: 'a list of "lines", "polygons" or "points"',
    accepts: (value) => Array.isArray(value) && value.every((kind) => ['lines', 'polygons', 'points'].includes(kind)),
  },
  onWarning: aListener,
  onProgress: aListener,
};

function eventsOf({ onWarning, onProgress }: ReadOptions): ReadEvents {
  return { warn: (message) => onWarning?.(message), progress: (message) => onProgress?.(message) };
}

function check(caller: string, path: string, options: ReadOptions): void {
  if (typeof path !== 'string') throw new NetmendError(`${caller} needs the path of a file, not ${quote(path)}.`);
  checkOptions(caller, options, RULES);
}

function formatOf({ head, path }: Opened): Format | undefined {
  return startsAsJSON(head) ? undefined : FORMATS.find((format) => format.recognises(head, path));
}

async function openLayer(format: Format, opened: Opened, options: ReadOptions): Promise<FeatureStream> {
  return (await import('./input/feature-stream.js')).openLayer(format, opened, options, eventsOf(options));
}

/** A collection, or GeoJSON in the form that the file has it. Nothing is checked, as `fromGeoJSON` will do that. */
export async function readDocument(path: string, options: ReadOptions): Promise<unknown> {
  const opened = await open(path);
  const format = formatOf(opened);
  if (!format) return parseGeoJSON(opened, eventsOf(options), options.encoding);
  const { members, batches } = await openLayer(format, opened, options);
  const features: AnyFeature[] = [];
  for await (const batch of batches) for (const feature of batch) features.push(feature);
  return { ...members, features };
}

/** The features of a file in any format, or of standard input for `-`. */
export async function readFeatures(
  path: string,
  options: ReadOptions = {},
): Promise<FeatureCollection<Geometry | null>> {
  check('readFeatures', path, options);
  const { features, collection } = checkedFeatures(await readDocument(path, options));
  return { type: 'FeatureCollection', ...collection, features };
}

/** The features a batch at a time, in memory that does not grow with the file. */
export async function readFeatureStream(path: string, options: ReadOptions = {}): Promise<FeatureStream> {
  check('readFeatureStream', path, options);
  const opened = await open(path);
  const format = formatOf(opened);
  if (format) return openLayer(format, opened, options);
  const { features, collection } = checkedFeatures(await parseGeoJSON(opened, eventsOf(options), options.encoding));
  const { features: _, ...members } = collection;
  async function* batches(): AsyncGenerator<AnyFeature[]> {
    for (let i = 0; i < features.length; i += BATCH_FEATURES) yield features.slice(i, i + BATCH_FEATURES);
  }
  return { members: { type: 'FeatureCollection', ...members }, batches: batches(), close: opened.close };
}
