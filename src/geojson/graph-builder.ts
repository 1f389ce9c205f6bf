// Features become edges, and their ends become nodes.

import type { Geometry, LineString, Position } from 'geojson';
import { MultiGraph, MultiUndirectedGraph } from 'graphology';
import { PointTable } from '../geometry/point-table.js';
import { hasExtent, lengthOf } from '../geometry/positions.js';
import type { Space } from '../geometry/space.js';
import type { EdgeAttributes, Level, Network, Other } from '../network/types.js';
import { type InputFeature, positionLists } from './features.js';
import { extentOf, readForeign } from './foreign.js';
import { partsOf } from './parts.js';
import { type Direction, type DirectionReader, levelOf, type Tag } from './tags.js';

const FEATURE_MEMBERS = new Set(['type', 'id', 'properties', 'geometry']);
const GEOMETRY_MEMBERS = new Set(['type', 'coordinates']);

/** graphology keeps a node's neighbours in an object, which V8 turns into an array of that length for keys below 1024. */
const FIRST_NODE_KEY = 10_000;

export class GraphBuilder {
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
