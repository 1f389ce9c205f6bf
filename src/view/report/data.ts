// What the report's file holds, as JSON. A city has hundreds of thousands of each item, so they are tuples, and each
// text is stored once.

import type { Position } from 'geojson';
import type { ToleranceSuggestion } from '../../analysis/tolerance/suggest-tolerance.js';
import type { Box } from '../../geometry/box.js';
import type { Frame } from '../scene/frame.js';
import type { Group } from '../scene/scene.js';

/** An index into `texts`. */
export type TextId = number;

export type PackedLine = [
  path: number[],
  degrees: number[],
  tone: number,
  component: number,
  length: number,
  sources: number[],
  /** An index into `tables`. */
  table: number,
  oneway: 0 | 1,
];

/** `at` is on the sheet. */
export type PackedPoint = [at: Position, table: number];

/** `at` is in the network's own coordinates. */
export type PackedMark = [at: Position, sources: number[], distance: number | null, remark: TextId];

/** A feature's id, then the name and the value of each property. */
export type PackedTable = TextId[];

export interface ReportData {
  frame: Frame;
  box: Box;
  /** The grid on the sheet that paths are rounded to. */
  grid: number;
  before?: PackedLine[];
  after: PackedLine[];
  points: PackedPoint[];
  groups: Group<PackedMark>[];
  suggestion?: ToleranceSuggestion;
  /** Whether there was a list of each, even an empty one. */
  listed: { change: boolean; finding: boolean };
  tables: PackedTable[];
  texts: string[];
}

/** A power of two, so that rounding is the only error: about a ten-thousandth of a millimetre for a city. */
export function gridFor(box: Box): number {
  return 2 ** (Math.ceil(Math.log2(Math.max(box[2] - box[0], box[3] - box[1]))) - 38);
}

/** Whole steps on the grid from each vertex to the next, which are short to write. */
export function packPath(path: Position[], grid: number): number[] {
  const steps: number[] = [];
  let [x, y] = [0, 0];
  for (const vertex of path) {
    const [nextX, nextY] = [Math.round(vertex[0] / grid), Math.round(vertex[1] / grid)];
    steps.push(nextX - x, nextY - y);
    [x, y] = [nextX, nextY];
  }
  return steps;
}

export function unpackPath(steps: number[], grid: number): Position[] {
  const path: Position[] = [];
  for (let i = 0, x = 0, y = 0; i < steps.length; i += 2) {
    x += steps[i];
    y += steps[i + 1];
    path.push([x * grid, y * grid]);
  }
  return path;
}
