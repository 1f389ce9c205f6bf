import type { FeatureCollection, Geometry } from 'geojson';
import { checkedFeatures } from '../geojson/features.js';
import { aListener } from '../geojson/from-geojson.js';
import { NetmendError, quote } from '../support/errors.js';
import { checkOptions, isObject, type Rules } from '../support/options.js';
import { type Batches, inBatches } from './batches.js';
import { formatNamed } from './formats.js';
import { streamChunks } from './geojson/serialize.js';
import { checkOutputPaths, type Output, writeOutputs } from './output/write.js';
import { aName } from './read-features.js';

export interface WriteOptions {
  /** In a GeoPackage: by default the layer that the features were read from, or else the file's name. */
  layer?: string;
  /** Is told of what the format cannot hold. */
  onWarning?: (message: string) => void;
}

export interface FeatureSource {
  /** The collection without its features. */
  members: Record<string, unknown>;
  /**
   * Formats with columns go over the features more than once. A function is called for each pass; other batches are
   * kept in a temporary file.
   */
  batches: Batches | (() => Batches);
}

const RULES: Rules<WriteOptions> = { layer: aName, onWarning: aListener };

function refuseUnwritten(path: string | undefined): void {
  const format = formatNamed(path);
  if (format ? format.writer : !/\.(?:shp|gpkg|fgb|parquet)$/i.test(path ?? '')) return;
  throw new NetmendError(
    `${path} cannot be written: netmend does not write that format. Name a .gpkg or .geojson file, and convert that with ogr2ogr.`,
  );
}

/** Refuses, before any work is done, outputs that cannot be written. */
export function checkOutputs(paths: (string | undefined)[]): void {
  for (const path of paths) refuseUnwritten(path);
  checkOutputPaths(paths);
}

/** One output for `writeOutputs`, in the format that its name asks for. */
export function featureOutput(path: string | undefined, source: FeatureSource, options: WriteOptions = {}): Output {
  refuseUnwritten(path);
  return {
    path,
    async write(target) {
      const writer = await formatNamed(path)?.writer?.();
      if (writer) return (await import('./table/write-table.js')).writeTable(writer, target, source, options);
      const { members, batches } = source;
      return target.write(streamChunks(members, typeof batches === 'function' ? batches() : batches, path));
    },
  };
}

function check(caller: string, path: string, options: WriteOptions): void {
  if (typeof path !== 'string') throw new NetmendError(`${caller} needs the path of a file, not ${quote(path)}.`);
  checkOptions(caller, options, RULES);
}

/** Writes the format that the name asks for. An earlier file is replaced only once the new one is complete. */
export async function writeFeatures(
  path: string,
  geojson: FeatureCollection<Geometry | null>,
  options: WriteOptions = {},
): Promise<void> {
  check('writeFeatures', path, options);
  const { features, collection } = checkedFeatures(geojson);
  const { features: _, ...others } = collection;
  const members = { type: 'FeatureCollection', ...others };
  await writeOutputs([featureOutput(path, { members, batches: () => inBatches(features) }, options)]);
}

/** As `writeFeatures`, in memory that does not grow with the file. It takes what `readFeatureStream` gives. */
export async function writeFeatureStream(
  path: string,
  source: FeatureSource,
  options: WriteOptions = {},
): Promise<void> {
  check('writeFeatureStream', path, options);
  if (!isObject(source?.members) || !source.batches) {
    throw new NetmendError(`writeFeatureStream needs { members, batches }, not ${quote(source)}.`);
  }
  await writeOutputs([featureOutput(path, source, options)]);
}
