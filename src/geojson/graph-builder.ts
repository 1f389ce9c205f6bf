// Features become edges, and their ends become nodes.

import type { GeoJsonProperties, Geometry, LineString, Position } from 'geojson';
import { MultiGraph, MultiUndirectedGraph } from 'graphology';
import { PointTable } from '../geometry/point-table.js';
import { hasExtent, lengthOf } from '../geometry/positions.js';
import type { Space } from '../geometry/space.js';
import { Levels } from '../network/levels.js';
import type { EdgeAttributes, Network, Other } from '../network/types.js';
import type { Semantics } from '../properties/meaning.js';
import { splitProperties } from '../properties/split.js';
import { type InputFeature, positionLists } from './features.js';
import { extentOf, readForeign } from './foreign.js';
import { partsOf } from './parts.js';
import type { LevelReader } from './reading/levels.js';
import type { DirectionReader } from './reading/oneways.js';

const FEATURE_MEMBERS = new Set(['type', 'id', 'properties', 'geometry']);
const GEOMETRY_MEMBERS = new Set(['type', 'coordinates']);

/** graphology keeps a node's neighbours in an object, which V8 turns into an array of that length for keys below 1024. */
export const FIRST_NODE_KEY = 10_000;

export class GraphBuilder {
  readonly network: Network;
  readonly others: Other[] = [];
  private readonly space: Space;
  private readonly semantics: Semantics;
  private readonly levelReader: LevelReader;
  private readonly levels: Levels;
  /** Where nodes can share a place, the edges wait here until every end is known. */
  private readonly waiting: { attributes: EdgeAttributes; directed: boolean }[] = [];
  private readonly directions: DirectionReader | undefined;
  private readonly places: PointTable;
  private readonly nodeKeys: string[] = [];
  private edgeCount = 0;

  constructor(
    space: Space,
    featureCount: number,
    semantics: Semantics,
    levelReader: LevelReader,
    directions?: DirectionReader,
  ) {
    this.network = directions ? new MultiGraph() : new MultiUndirectedGraph();
    this.space = space;
    this.semantics = semantics;
    this.levelReader = levelReader;
    this.levels = new Levels(space, levelReader.rules);
    this.directions = directions;
    this.places = new PointTable(featureCount);
  }

  addFeature(feature: InputFeature, source: number): void {
    const { geometry } = feature;
    if (geometry?.type === 'LineString' && geometry.coordinates && this.isLine(geometry.coordinates)) {
      this.addLines(feature, source, [geometry]);
      return;
    }
    const { lines, rest } = geometry ? partsOf(geometry, this.isLine) : { lines: [], rest: [] };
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

  /** Call it after the last feature. */
  finish(): void {
    const { levels, network } = this;
    const ends = this.waiting.flatMap((edge) =>
      [true, false].map((atStart) => ({
        edge,
        atStart,
        at: edge.attributes.coordinates.at(atStart ? 0 : -1) as Position,
        node: '',
      })),
    );
    const byPlace: (typeof ends)[] = [];
    for (const end of ends) {
      const place = this.places.add(this.space.canonicalX(end.at[0]), end.at[1]);
      byPlace[place] ??= [];
      byPlace[place].push(end);
    }
    for (const group of byPlace.flatMap((there) => levels.stack(there, (end) => levels.ofEnd(end)))) {
      const node = network.addNode(
        String(FIRST_NODE_KEY + network.order),
        levels.nodeAttributes(group[0].at, levels.ofEnd(group[0])),
      );
      for (const end of group) end.node = node;
    }
    for (const [n, { attributes, directed }] of this.waiting.entries())
      this.addEdge(attributes, directed, ends[2 * n].node, ends[2 * n + 1].node);
  }

  /** A lift has no extent in plan, but its ends are at different heights. */
  private readonly isLine = (line: Position[]): boolean =>
    hasExtent(this.space, line) ||
    (this.levels.zTolerance !== undefined && !this.levels.heightsAgree(line[0]?.[2], line.at(-1)?.[2]));

  private addLines(feature: InputFeature, source: number, lines: LineString[]): void {
    const { level, endLevels } = this.levelReader.read(feature, source) ?? {};
    const direction = this.directions?.read(feature, source) ?? 0;
    const foreign = readForeign(feature, FEATURE_MEMBERS);
    // The boxes of a geometry that is taken apart were the boxes of the whole.
    const bbox = foreign?.members.bbox ?? lines[0].bbox;
    const extent = bbox ? extentOf(positionLists(feature.geometry), bbox) : undefined;
    if (Array.isArray(foreign?.members.bbox)) foreign.extent = extent;
    const properties = Array.isArray(feature.properties) ? {} : (feature.properties ?? null);
    const shares = lines.length > 1 && this.semantics.divides ? this.shareOut(properties, lines) : undefined;
    for (let part = 0; part < lines.length; part++) {
      const drawn = lines[part].coordinates;
      const attributes: EdgeAttributes = {
        coordinates: direction < 0 ? drawn.toReversed() : drawn,
        length: lengthOf(this.space, drawn),
        properties: shares ? shares[part] : properties,
        sources: [source],
      };
      if (level !== undefined) attributes.level = level;
      if (endLevels) attributes.endLevels = direction < 0 ? [endLevels[1], endLevels[0]] : endLevels;
      if (direction < 0) attributes.reversed = true;
      if (feature.id !== undefined) attributes.id = feature.id;
      if (lines.length > 1) attributes.part = part;
      if (foreign) attributes.foreign = foreign;
      const geometryForeign = readForeign(lines[part], GEOMETRY_MEMBERS);
      if (geometryForeign) {
        if (Array.isArray(geometryForeign.members.bbox)) geometryForeign.extent = extent ?? [];
        attributes.geometryForeign = geometryForeign;
      }
      const { coordinates } = attributes;
      if (this.levels.stacksNodes) this.waiting.push({ attributes, directed: direction !== 0 });
      else
        this.addEdge(
          attributes,
          direction !== 0,
          this.nodeAt(coordinates[0]),
          this.nodeAt(coordinates[coordinates.length - 1]),
        );
    }
  }

  /** The parts of a feature are pieces of it. */
  private shareOut(properties: GeoJsonProperties, lines: LineString[]): GeoJsonProperties[] {
    const lengths = lines.map(({ coordinates }) => lengthOf(this.space, coordinates));
    return splitProperties(this.semantics, { properties, length: lengths.reduce((a, b) => a + b) }, lengths);
  }

  private addEdge(attributes: EdgeAttributes, directed: boolean, source: string, target: string): void {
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
