import type { Feature, FeatureCollection, Geometry, Position } from 'geojson';
import { spaces } from '../geometry/space.js';
import { FORMAT, type Network, type NetworkAttributes } from '../network/types.js';
import { PLAIN, semanticsFor } from '../properties/meaning.js';
import { chooseSpace } from './choose-space.js';
import { checkedFeatures, type InputFeature, positionLists } from './features.js';
import { noteExtent, readForeign } from './foreign.js';
import { GraphBuilder } from './graph-builder.js';
import { LevelReader } from './reading/levels.js';
import { DirectionReader, wordWarning } from './reading/oneways.js';
import { checkReadOptions, type ReadOptions, withDefaults } from './reading/options.js';
import { type Conclusion, Survey } from './reading/survey.js';

export { aListener, type ReadOptions } from './reading/options.js';

/** Any form of GeoJSON, or an array of features. */
export type GeoJSONInput =
  FeatureCollection<Geometry | null> | InputFeature | Geometry | readonly (InputFeature | Geometry)[];

const COLLECTION_MEMBERS = new Set(['type', 'features']);

function* allPositions(features: Feature<Geometry | null>[]): Iterable<Position[]> {
  for (const { geometry } of features) yield* positionLists(geometry);
}

/** What is decided once for a whole input. */
export type Decided = Conclusion['attributes'] & Pick<NetworkAttributes, 'space'>;

/** The network of some checked features of an input. It neither judges them nor warns of what a survey has seen. */
export function partFromGeoJSON(features: InputFeature[], options: ReadOptions, decided: Decided): Network {
  const reading = withDefaults({ ...options, profile: decided.profile });
  const semantics = semanticsFor(decided.meaning ?? PLAIN);
  const directions = reading.oneway ? new DirectionReader(reading, semantics.meaning.oneways) : undefined;
  const levels = new LevelReader(reading, reading.sharedVerticesConnect);
  const builder = new GraphBuilder(spaces[decided.space], features.length, semantics, levels, directions);
  for (let source = 0; source < features.length; source++) builder.addFeature(features[source], source);
  builder.finish();

  const { network, others } = builder;
  network.replaceAttributes({ format: FORMAT, ...decided, others });
  if (typeof reading.oneway === 'function') network.setAttribute('onewayByFunction', true);
  const warning = directions && wordWarning(directions.returned);
  if (warning) options.onWarning?.(warning);
  return network;
}

/** Makes a graphology multigraph with one edge for each line. Ends connect where their x and y are identical. */
export function fromGeoJSON(geojson: GeoJSONInput, options: ReadOptions = {}): Network {
  checkReadOptions(options);
  const { features, collection } = checkedFeatures(geojson);
  const reading = withDefaults(options, collection);
  const space = chooseSpace(features, reading.crs, options.space);
  const survey = new Survey(reading);
  for (let index = 0; index < features.length; index++) survey.add(features[index], index);
  const { attributes, warnings } = survey.conclude(space);

  const network = partFromGeoJSON(features, options, { space: space.name, ...attributes });
  const foreign = readForeign(collection, COLLECTION_MEMBERS);
  noteExtent(foreign, () => allPositions(features));
  if (foreign) network.setAttribute('foreign', foreign);
  for (const warning of warnings) options.onWarning?.(warning);
  return network;
}
