import type { FeatureCollection, Geometry } from 'geojson';
import { checkedFeatures } from '../geojson/features.js';
import { aListener } from '../geojson/from-geojson.js';
import { measuresAlone } from '../geojson/schema.js';
import { NetmendError, quote } from '../support/errors.js';
import { checkOptions, isObject, type Rules } from '../support/options.js';
import { type Batches, inBatches } from './batches.js';
import { formatNamed } from './formats.js';
import { streamChunks } from './geojson/serialize.js';
import { splitLayer } from './layers.js';
import { checkOutputPaths, type Output, writeOutputs } from './output/write.js';
import { aName } from './read-features.js';

export interface WriteOptions {
  /** In a GeoPackage or a zip archive: by default the layer that the features were read from, or else the file's name. */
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

/** SQLite ends at 2,000 columns, and so do many programs that read the other formats. */
const MOST_COLUMNS = 1990;

/** Formats that a user may hope for. GeoJSON under such a name would fail only in the next program. */
const UNWRITTEN = /\.(?:fgb|gdb|kml|kmz|gml|gpx|topojson|dxf|tab|mif|sqlite|xlsx|dbf|shx)(?:\.gz)?$/i;

function refuseUnwritten(path: string | undefined): void {
  const format = formatNamed(path);
  if (/\.shp\.gz$/i.test(path ?? '')) {
    throw new NetmendError(`${path} cannot be written: a Shapefile is several files. Name a .zip file to pack them.`);
  }
  if (format ? format.writer : !UNWRITTEN.test(path ?? '')) return;
  throw new NetmendError(
    `${path} cannot be written: netmend does not write that format. Name a .gpkg or .geojson file, and convert that with ogr2ogr.`,
  );
}

/** Refuses, before any work is done, outputs that cannot be written. */
export function checkOutputs(given: (string | undefined)[]): void {
  const paths = given.map((path) => splitLayer(path)[0]);
  for (const path of paths) refuseUnwritten(path);
  checkOutputPaths(paths);
}

/** One output for `writeOutputs`, in the format that its name asks for. */
export function featureOutput(given: string | undefined, source: FeatureSource, options: WriteOptions = {}): Output {
  const [path, layer = options.layer] = splitLayer(given);
  refuseUnwritten(path);
  return {
    path,
    async write(target) {
      const format = formatNamed(path);
      if (format?.writer) {
        const [{ writeTable }, writer] = await Promise.all([import('./table/write-table.js'), format.writer()]);
        return writeTable(writer, format.mostColumns ?? MOST_COLUMNS, target, source, { ...options, layer });
      }
      const { members, batches } = source;
      await target.write(streamChunks(members, typeof batches === 'function' ? batches() : batches, path));
      if (measuresAlone(members)) {
        options.onWarning?.(`${target.name} has each position as [x, y, 0, M], since GeoJSON has no M without a Z.`);
      }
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
