import type { Feature, GeoJsonProperties, Geometry, Position } from 'geojson';
import type { AbstractGraph } from 'graphology-types';
import type { SpaceName } from '../geometry/space.js';
import type { Meaning } from '../properties/meaning.js';
import type { ProfileName } from '../properties/profiles.js';

/** The version of the attributes below, which users store with `export()`. */
export const FORMAT = 2;

/** A line's level. The ground has none. */
export type Level = number | string | undefined;

/** Where lines of different levels or heights connect. */
export interface LevelRules {
  /** With `false`, never: each level has nodes of its own. */
  portals?: boolean;
  /** Also at a vertex that they share, as in OpenStreetMap. */
  sharedVerticesConnect?: boolean;
  /** Only where their heights are this close. */
  zTolerance?: number;
}

/** The members of a GeoJSON object that the graph has no other place for: `crs`, `name`, `bbox` and the like. */
export interface Foreign {
  members: Record<string, unknown>;
  /** With a `bbox`: the extent of the coordinates as they were read, which shows whether the box still holds. */
  extent?: number[];
}

/** The point, such as a manhole, that a node stands for. */
export interface NodePoint {
  id?: string | number;
  properties: GeoJsonProperties;
}

export interface NodeAttributes {
  x: number;
  y: number;
  // biome-ignore lint/suspicious/noExplicitAny: users' own attributes, typed as graphology types them
  [name: string]: any;
}

export interface EdgeAttributes {
  /** From the edge's source to its target. */
  coordinates: Position[];
  /** Metres on longitude and latitude; otherwise the unit of the coordinates. */
  length: number;
  properties: GeoJsonProperties;
  /** The indices of the input features that the edge came from, ascending. */
  sources: number[];
  level?: Level;
  /** On a ramp: the levels at its source and its target, with null for the ground. */
  endLevels?: [Level | null, Level | null];
  /** The line is drawn from the edge's target to its source, as with `oneway=-1`. */
  reversed?: true;
  id?: string | number;
  /** The input feature that `id` belongs to, where that is not the lowest of `sources`. */
  origin?: number;
  /** Which line of a MultiLineString or GeometryCollection this is. */
  part?: number;
  foreign?: Foreign;
  geometryForeign?: Foreign;
  // biome-ignore lint/suspicious/noExplicitAny: users' own attributes, typed as graphology types them
  [name: string]: any;
}

/** An input feature, or a part of one, that is no edge. */
export interface Other {
  source: number;
  feature: Feature<Geometry | null>;
}

export interface NetworkAttributes {
  format: number;
  space: SpaceName;
  others: Other[];
  profile?: ProfileName;
  /** What the properties mean. Without it they have no roles. */
  meaning?: Meaning;
  levels?: LevelRules;
  /** Some nodes have a `point`. */
  hasPoints?: true;
  /** The one-ways were read by the user's function, which may look at any property. */
  onewayByFunction?: true;
  foreign?: Foreign;
  // biome-ignore lint/suspicious/noExplicitAny: users' own attributes, typed as graphology types them
  [name: string]: any;
}

/** A graphology multigraph of lines: undirected, or mixed when it has one-ways. */
export type Network = AbstractGraph<NodeAttributes, EdgeAttributes, NetworkAttributes>;

/** A node's number in one workspace. */
export type NodeId = number;

/** A handle on one edge of the graph. Edits drop an edge and add others, so a handle never changes its geometry. */
export interface Edge {
  /** Its place in the workspace's list. */
  readonly id: number;
  readonly key: string;
  readonly attributes: EdgeAttributes;
  readonly coordinates: Position[];
  readonly source: NodeId;
  readonly target: NodeId;
  readonly directed: boolean;
  dropped: boolean;
}

/** One of the two ends of an edge. */
export interface End {
  edge: Edge;
  atStart: boolean;
  node: NodeId;
  at: Position;
}

/** A place on a line: its vertex `index` when `t` is 0, otherwise the fraction `t` of the way to the next vertex. */
export interface LineLocation<Line = Edge> {
  edge: Line;
  index: number;
  t: number;
  at: Position;
}
