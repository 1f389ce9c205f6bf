import type { FeatureCollection, Geometry } from 'geojson';
import { checkedFeatures } from '../geojson/features.js';
import { aListener } from '../geojson/from-geojson.js';
import { NetmendError, quote } from '../support/errors.js';
import { checkOptions, type Rule, type Rules, someNames } from '../support/options.js';
import type { AnyFeature } from './batches.js';
import type { Format, ReadOptions } from './format.js';
import { FORMATS } from './formats.js';
import { geoJSONBatches, parseGeoJSON } from './geojson/read.js';
import type { FeatureStream } from './input/feature-stream.js';
import { MAX_BYTES } from './input/limits.js';
import { open, startsAsJSON } from './input/open.js';
import type { Opened } from './input/opened.js';
import type { ReadEvents } from './input/source.js';
import { splitLayer } from './layers.js';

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

/** An archive with members, and one without. */
const ZIP_STARTS = ['PK\x03\x04', 'PK\x05\x06'];

function eventsOf({ onWarning, onProgress }: ReadOptions): ReadEvents {
  return { warn: (message) => onWarning?.(message), progress: (message) => onProgress?.(message) };
}

function check(caller: string, path: string, options: ReadOptions): void {
  if (typeof path !== 'string') throw new NetmendError(`${caller} needs the path of a file, not ${quote(path)}.`);
  checkOptions(caller, options, RULES);
}

interface Input {
  opened: Opened;
  /** Undefined for GeoJSON, and for what is no format at all. */
  format: Format | undefined;
  options: ReadOptions;
}

async function openInput(given: string, asked: ReadOptions, maxBytes: number): Promise<Input> {
  const [path, layer = asked.layer] = splitLayer(given);
  const options = { ...asked, layer };
  if (options.encoding !== undefined) (await import('./input/encodings.js')).checkedEncoding(options.encoding);
  let opened = await open(path, maxBytes);
  if (ZIP_STARTS.includes(opened.head.toString('latin1', 0, 4))) {
    opened = await (await import('./zip/open.js')).openInZip(opened, options, eventsOf(options), maxBytes);
  }
  const { head } = opened;
  const format = startsAsJSON(head) ? undefined : FORMATS.find((each) => each.recognises(head, opened.path));
  return { opened, format, options };
}

async function openLayer({ opened, options }: Input, format: Format): Promise<FeatureStream> {
  return (await import('./input/feature-stream.js')).openLayer(format, opened, options, eventsOf(options));
}

/**
 * A collection, or GeoJSON in the form that the file has it. Nothing is checked, as `fromGeoJSON` will do that.
 * With `findReals`, GeoJSON's 2.0 is told from 2.
 */
export async function readDocument(path: string, options: ReadOptions, findReals = false): Promise<unknown> {
  const input = await openInput(path, options, MAX_BYTES);
  if (!input.format) return parseGeoJSON(input.opened, eventsOf(options), { encoding: options.encoding, findReals });
  const { members, batches } = await openLayer(input, input.format);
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
  const { features, collection } = checkedFeatures(await readDocument(path, options, true));
  return { type: 'FeatureCollection', ...collection, features };
}

/** The features a batch at a time, in memory that does not grow with the file. */
export async function readFeatureStream(path: string, options: ReadOptions = {}): Promise<FeatureStream> {
  check('readFeatureStream', path, options);
  const input = await openInput(path, options, Infinity);
  if (input.format) return openLayer(input, input.format);
  const members: Record<string, unknown> = { type: 'FeatureCollection' };
  const rest = geoJSONBatches(
    input.opened,
    eventsOf(options),
    { encoding: options.encoding, findReals: true },
    members,
  );
  // The members before the features are then known from the start, as in the other formats.
  const first = await rest.next();
  const close = async (): Promise<void> => void (await rest.return(undefined));
  async function* batches(): AsyncGenerator<AnyFeature[]> {
    try {
      if (!first.done) yield first.value;
      yield* rest;
    } finally {
      await close();
    }
  }
  return { members, batches: batches(), close };
}
