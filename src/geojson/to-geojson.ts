import type { Feature, FeatureCollection, Geometry, LineString, Position } from 'geojson';
import { compareInputOrder, originOf } from '../network/merge.js';
import { checkEdge, spaceOf } from '../network/space-of.js';
import type { EdgeAttributes, Network, Other } from '../network/types.js';
import { put } from '../properties/values.js';
import { NetmendError, quote, suggest } from '../support/errors.js';
import { aFlag, checkOptions, type Rules, someNames } from '../support/options.js';
import { positionLists } from './features.js';
import { writeForeign } from './foreign.js';
import { aListener } from './from-geojson.js';
import { aNodeId, nodeIds } from './points.js';

export interface WriteOptions {
  /** Adds the property `sources`: the indices of the input features that a line came from. */
  sources?: boolean;
  /** With `false`, leaves out the features that are not lines. */
  others?: boolean;
  /** Adds `source` and `target` (node keys, as drawn) and `length`; with one-ways also `direction` (1, -1 or 0). */
  routing?: boolean;
  /** As `routing`, with the nodes that stand for points named by this property of the points. */
  nodeId?: string;
  /** Edge attributes to add as properties, such as a centrality. */
  attributes?: string | readonly string[];
  /** Is told when an added property gets another name, because the features have one of its name. */
  onWarning?: (message: string) => void;
}

const RULES: Rules<WriteOptions> = {
  sources: aFlag,
  others: aFlag,
  routing: aFlag,
  nodeId: aNodeId,
  attributes: someNames,
  onWarning: aListener,
};

/** A property to add to each line. */
type Column = [name: string, value: (attributes: EdgeAttributes) => unknown];

function routingColumns(network: Network, property: string | undefined): Column[] {
  const nodeId = nodeIds(network, property);
  const keys = new Map<EdgeAttributes, string>();
  network.forEachEdge((key, attributes) => void keys.set(attributes, key));
  const end = (edge: EdgeAttributes, first: boolean): string =>
    first === !edge.reversed ? network.source(keys.get(edge)) : network.target(keys.get(edge));
  const columns: Column[] = [
    ['source', (edge) => nodeId(end(edge, true))],
    ['target', (edge) => nodeId(end(edge, false))],
    ['length', (edge) => edge.length],
  ];
  if (network.type !== 'undirected') {
    columns.push(['direction', (edge) => (network.isUndirected(keys.get(edge)) ? 0 : edge.reversed ? -1 : 1)]);
  }
  return columns;
}

function columnsOf(network: Network, edges: EdgeAttributes[], options: WriteOptions): Column[] {
  const columns: Column[] =
    options.routing || options.nodeId !== undefined ? routingColumns(network, options.nodeId) : [];
  if (options.sources) columns.push(['sources', (edge) => [...edge.sources]]);
  for (const name of [options.attributes ?? []].flat()) {
    if (edges.length > 0 && !edges.some((edge) => Object.hasOwn(edge, name))) {
      throw new NetmendError(`No edge has the attribute ${quote(name)}.${suggest(name, Object.keys(edges[0]))}`);
    }
    if (columns.every(([taken]) => taken !== name)) columns.push([name, (edge) => edge[name] ?? null]);
  }
  return columns.map(([wanted, value]) => {
    let name = wanted;
    while (edges.some(({ properties }) => properties && Object.hasOwn(properties, name))) name = `_${name}`;
    if (name !== wanted)
      options.onWarning?.(`The lines have a property ${quote(wanted)}, so the added one is ${quote(name)}.`);
    return [name, value];
  });
}

/** Of the lines that came from one feature, the first gets its id. `idsGiven` notes the features that are served. */
export function lineFeature(edge: EdgeAttributes, idsGiven: Set<number>): Feature<LineString> {
  const withId = edge.id !== undefined && !idsGiven.has(originOf(edge));
  if (withId) idsGiven.add(originOf(edge));
  const coordinates = edge.reversed ? edge.coordinates.toReversed() : edge.coordinates;
  const geometry: LineString = edge.geometryForeign
    ? { type: 'LineString', ...writeForeign(edge.geometryForeign, () => [coordinates]), coordinates }
    : { type: 'LineString', coordinates };
  // The pieces of a split line share their properties; a caller who writes into one must not change the others.
  const properties = edge.properties ? { ...edge.properties } : null;
  const feature: Feature<LineString> = withId
    ? { type: 'Feature', id: edge.id, properties, geometry }
    : { type: 'Feature', properties, geometry };
  return edge.foreign ? { ...feature, ...writeForeign(edge.foreign, () => [coordinates]) } : feature;
}

function* inInputOrder(
  edges: EdgeAttributes[],
  others: Other[],
  columns: Column[],
): Generator<Feature<Geometry | null>> {
  const idsGiven = new Set<number>();
  let next = 0;
  for (const edge of edges) {
    while (next < others.length && !(others[next].source >= edge.sources[0])) yield others[next++].feature;
    const feature = lineFeature(edge, idsGiven);
    for (const [name, value] of columns) {
      feature.properties ??= {};
      put(feature.properties, name, value(edge));
    }
    yield feature;
  }
  while (next < others.length) yield others[next++].feature;
}

export interface LazyCollection {
  members: Record<string, unknown>;
  features: Iterable<Feature<Geometry | null>>;
}

/** The collection with its features made one by one in each pass, so that a large one can be written without being held. */
export function lazyGeoJSON(network: Network, options: WriteOptions = {}): LazyCollection {
  spaceOf(network);
  checkOptions('toGeoJSON', options, RULES);
  const edges: EdgeAttributes[] = [];
  network.forEachEdge((key, attributes) => {
    checkEdge(key, attributes);
    edges.push(attributes);
  });
  edges.sort(compareInputOrder);
  const { foreign } = network.getAttributes();
  const others = options.others === false ? [] : (network.getAttribute('others') ?? []);
  function* positions(): Iterable<Position[]> {
    for (const edge of edges) yield edge.coordinates;
    for (const { feature } of others) yield* positionLists(feature.geometry);
  }
  const columns = columnsOf(network, edges, options);
  return {
    members: { type: 'FeatureCollection', ...(foreign && writeForeign(foreign, positions)) },
    features: { [Symbol.iterator]: () => inInputOrder(edges, others, columns) },
  };
}

/** One LineString for each edge, in the order of the input, with the features that passed through. */
export function toGeoJSON(network: Network, options: WriteOptions & { others: false }): FeatureCollection<LineString>;
export function toGeoJSON(network: Network, options?: WriteOptions): FeatureCollection;
export function toGeoJSON(network: Network, options?: WriteOptions): FeatureCollection {
  const { members, features } = lazyGeoJSON(network, options);
  return { ...members, features: [...features] } as FeatureCollection;
}
