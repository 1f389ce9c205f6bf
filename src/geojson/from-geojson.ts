import type { Feature, FeatureCollection, Geometry, Position } from 'geojson';
import type { SpaceName } from '../geometry/space.js';
import { FORMAT, type Network } from '../network/types.js';
import { checkOptions, type Rule, type Rules } from '../support/options.js';
import { chooseSpace } from './choose-space.js';
import { readCrs } from './crs.js';
import { checkedFeatures, type InputFeature, positionLists } from './features.js';
import { noteExtent, readForeign } from './foreign.js';
import { GraphBuilder } from './graph-builder.js';
import { LEVEL_RULES, type LevelOptions, LevelReader } from './levels.js';
import { absence, DirectionReader, type Tag } from './tags.js';

/** Any form of GeoJSON, or an array of features. */
export type GeoJSONInput =
  FeatureCollection<Geometry | null> | InputFeature | Geometry | readonly (InputFeature | Geometry)[];

export interface ReadOptions extends LevelOptions {
  /** By default, coordinates that fit longitude and latitude are geographic, and others planar. */
  space?: SpaceName;
  /** Makes directed edges. With `true`, every line runs as it is drawn. */
  oneway?: boolean | Tag;
  /** Is told of what was read but may not be what was meant. */
  onWarning?: (message: string) => void;
}

const aTag: Rule = {
  expected: 'a property name or a function',
  accepts: (value) => typeof value === 'string' || typeof value === 'function',
};
export const aListener: Rule = { expected: 'a function', accepts: (value) => typeof value === 'function' };

const RULES: Rules<ReadOptions> = {
  space: { expected: '"planar" or "geographic"', accepts: (value) => value === 'planar' || value === 'geographic' },
  ...LEVEL_RULES,
  oneway: { expected: `true, ${aTag.expected}`, accepts: (value) => typeof value === 'boolean' || aTag.accepts(value) },
  onWarning: aListener,
};

const COLLECTION_MEMBERS = new Set(['type', 'features']);

function* allPositions(features: Feature<Geometry | null>[]): Iterable<Position[]> {
  for (const { geometry } of features) yield* positionLists(geometry);
}

/** Makes a graphology multigraph with one edge for each line. Ends connect where their x and y are identical. */
export function fromGeoJSON(geojson: GeoJSONInput, options: ReadOptions = {}): Network {
  checkOptions('fromGeoJSON', options, RULES);
  const { features, collection } = checkedFeatures(geojson);
  const space = chooseSpace(features, readCrs(collection.crs), options.space);
  const directions = options.oneway ? new DirectionReader(options.oneway) : undefined;
  const levels = new LevelReader(options);
  const builder = new GraphBuilder(space, features.length, levels, directions);
  for (let source = 0; source < features.length; source++) builder.addFeature(features[source], source);
  builder.finish();

  const { network, others } = builder;
  const foreign = readForeign(collection, COLLECTION_MEMBERS);
  noteExtent(foreign, () => allPositions(features));
  network.replaceAttributes({ format: FORMAT, space: space.name, others, ...(foreign && { foreign }) });
  if (levels.rules) network.setAttribute('levels', levels.rules);
  if (typeof options.oneway === 'function') network.setAttribute('onewayByFunction', true);
  for (const warning of [
    directions?.warning(),
    ...[...levels.tags, options.oneway].map((tag) => absence(tag, features)),
  ]) {
    if (warning) options.onWarning?.(warning);
  }
  return network;
}
