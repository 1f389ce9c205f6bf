import type { Feature, FeatureCollection, Geometry, LineString, Position } from 'geojson';
import { MultiGraph, MultiUndirectedGraph } from 'graphology';
import { PointTable } from '../geometry/point-table.js';
import { hasExtent, lengthOf } from '../geometry/positions.js';
import type { Space, SpaceName } from '../geometry/space.js';
import { type EdgeAttributes, FORMAT, type Level, type Network, type Other } from '../network/types.js';
import { checkOptions, type Rule, type Rules } from '../support/options.js';
import { chooseSpace } from './choose-space.js';
import { readCrs } from './crs.js';
import { checkedFeatures, type InputFeature, positionLists } from './features.js';
import { extentOf, noteExtent, readForeign } from './foreign.js';
import { partsOf } from './parts.js';
import { absence, type Direction, DirectionReader, levelOf, type Tag } from './tags.js';

/** Any form of GeoJSON, or an array of features. */
export type GeoJSONInput =
  FeatureCollection<Geometry | null> | InputFeature | Geometry | readonly (InputFeature | Geometry)[];

export interface ReadOptions {
  /** By default, coordinates that fit longitude and latitude are geographic, and others planar. */
  space?: SpaceName;
  /** Lines on different levels, such as a bridge and the road below, are not joined. */
  level?: Tag;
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
  level: aTag,
  oneway: { expected: `true, ${aTag.expected}`, accepts: (value) => typeof value === 'boolean' || aTag.accepts(value) },
  onWarning: aListener,
};

const COLLECTION_MEMBERS = new Set(['type', 'features']);
const FEATURE_MEMBERS = new Set(['type', 'id', 'properties', 'geometry']);
const GEOMETRY_MEMBERS = new Set(['type', 'coordinates']);

/** graphology keeps a node's neighbours in an object, which V8 turns into an array of that length for keys below 1024. */
const FIRST_NODE_KEY = 10_000;

class Builder {
  readonly network: Network;
  readonly others: Other[] = [];
  private readonly space: Space;
  private readonly level: Tag | undefined;
  private readonly directions: DirectionReader | undefined;
  private readonly places: PointTable;
  private readonly nodeKeys: string[] = [];
  private edgeCount = 0;

  constructor(space: Space, featureCount: number, level?: Tag, directions?: DirectionReader) {
    this.network = directions ? new MultiGraph() : new MultiUndirectedGraph();
    this.space = space;
    this.level = level;
    this.directions = directions;
    this.places = new PointTable(featureCount);
  }

  addFeature(feature: InputFeature, source: number): void {
    const { geometry } = feature;
    if (geometry?.type === 'LineString' && geometry.coordinates && hasExtent(this.space, geometry.coordinates)) {
      this.addLines(feature, source, [geometry]);
      return;
    }
    const { lines, rest } = geometry ? partsOf(this.space, geometry) : { lines: [], rest: [] };
    if (lines.length === 0) {
      this.others.push({ source, feature });
      return;
    }
    this.addLines(feature, source, lines);
    if (rest.length === 0) return;
    const { id: _id, bbox: _bbox, ...members } = feature;
    const left: Geometry = rest.length === 1 ? rest[0] : { type: 'GeometryCollection', geometries: rest };
    this.others.push({ source, feature: { ...members, geometry: left } });
  }

  private addLines(feature: InputFeature, source: number, lines: LineString[]): void {
    const level: Level = this.level === undefined ? undefined : levelOf(this.level, feature, source);
    const direction: Direction = this.directions?.read(feature, source) ?? 0;
    const foreign = readForeign(feature, FEATURE_MEMBERS);
    // The boxes of a geometry that is taken apart were the boxes of the whole.
    const extent = foreign || lines[0].bbox ? extentOf(positionLists(feature.geometry)) : undefined;
    if (Array.isArray(foreign?.members.bbox)) foreign.extent = extent;
    for (let part = 0; part < lines.length; part++) {
      const drawn = lines[part].coordinates;
      const attributes: EdgeAttributes = {
        coordinates: direction < 0 ? drawn.toReversed() : drawn,
        length: lengthOf(this.space, drawn),
        properties: Array.isArray(feature.properties) ? {} : (feature.properties ?? null),
        sources: [source],
      };
      if (level !== undefined) attributes.level = level;
      if (direction < 0) attributes.reversed = true;
      if (feature.id !== undefined) attributes.id = feature.id;
      if (lines.length > 1) attributes.part = part;
      if (foreign) attributes.foreign = foreign;
      const geometryForeign = readForeign(lines[part], GEOMETRY_MEMBERS);
      if (geometryForeign) {
        if (Array.isArray(geometryForeign.members.bbox)) geometryForeign.extent = extent ?? [];
        attributes.geometryForeign = geometryForeign;
      }
      this.addEdge(attributes, direction !== 0);
    }
  }

  private addEdge(attributes: EdgeAttributes, directed: boolean): void {
    const { coordinates } = attributes;
    const source = this.nodeAt(coordinates[0]);
    const target = this.nodeAt(coordinates[coordinates.length - 1]);
    const key = String(this.edgeCount++);
    if (directed) this.network.addDirectedEdgeWithKey(key, source, target, attributes);
    else this.network.addUndirectedEdgeWithKey(key, source, target, attributes);
  }

  private nodeAt(at: Position): string {
    const id = this.places.add(this.space.canonicalX(at[0]), at[1]);
    if (id === this.nodeKeys.length)
      this.nodeKeys.push(this.network.addNode(String(FIRST_NODE_KEY + id), { x: at[0], y: at[1] }));
    return this.nodeKeys[id];
  }
}

function* allPositions(features: Feature<Geometry | null>[]): Iterable<Position[]> {
  for (const { geometry } of features) yield* positionLists(geometry);
}

/** Makes a graphology multigraph with one edge for each line. Ends connect where their x and y are identical. */
export function fromGeoJSON(geojson: GeoJSONInput, options: ReadOptions = {}): Network {
  checkOptions('fromGeoJSON', options, RULES);
  const { features, collection } = checkedFeatures(geojson);
  const space = chooseSpace(features, readCrs(collection.crs), options.space);
  const directions = options.oneway ? new DirectionReader(options.oneway) : undefined;
  const builder = new Builder(space, features.length, options.level, directions);
  for (let source = 0; source < features.length; source++) builder.addFeature(features[source], source);

  const { network, others } = builder;
  const foreign = readForeign(collection, COLLECTION_MEMBERS);
  noteExtent(foreign, () => allPositions(features));
  network.replaceAttributes({ format: FORMAT, space: space.name, others, ...(foreign && { foreign }) });
  if (typeof options.oneway === 'function') network.setAttribute('onewayByFunction', true);
  for (const warning of [
    directions?.warning(),
    ...[options.level, options.oneway].map((tag) => absence(tag, features)),
  ]) {
    if (warning) options.onWarning?.(warning);
  }
  return network;
}
