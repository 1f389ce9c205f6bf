// What the PBF and XML readers have in common.

import type { Position } from 'geojson';

/** OpenStreetMap stores degrees to seven decimals, so a coordinate is a 32-bit integer. */
export const UNITS_PER_DEGREE = 1e7;

export type Tags = Record<string, string>;

export interface Way {
  id: number;
  tags: Tags;
  nodes: number[];
  /** Where the way itself gives its nodes' places, as Overpass's `out geom` and `osmium add-locations-to-ways` do. */
  positions?: (Position | undefined)[];
}

/** Longitude and latitude come in ten-millionths of a degree. */
export type NodeListener = (id: number, x: number, y: number) => void;

/** Goes through the file from its start, and gives its ways in batches, which may be empty. */
export type Scan = (onNode?: NodeListener) => AsyncIterable<Way[]>;

/** Nodes of one way. OpenStreetMap itself allows 2,000. */
export const MAX_WAY_NODES = 2 ** 20;

export const HISTORY_HINT = 'holds the history of its ways. Take one moment from it with osmium time-filter';

export function isOnEarth(x: number, y: number): boolean {
  return Math.abs(x) <= 180 * UNITS_PER_DEGREE && Math.abs(y) <= 90 * UNITS_PER_DEGREE;
}

export function positionAt(x: number, y: number): Position | undefined {
  return isOnEarth(x, y) ? [x / UNITS_PER_DEGREE, y / UNITS_PER_DEGREE] : undefined;
}
