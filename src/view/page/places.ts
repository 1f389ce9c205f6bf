// What a click means, and how close to look at a mark.

import type { Position } from 'geojson';
import { type Box, emptyBox, extendBox } from '../../geometry/box.js';
import { spaces } from '../../geometry/space.js';
import { styleOf } from '../scene/kinds.js';
import { distanceTo, type Line, type Mark, type Model, type Point } from './model.js';
import { layersOf, type State } from './state.js';

/** How many pixels a click may miss by. */
const REACH = 10;
/** How many pixels a fault's distance takes when the map zooms to it. */
const FAULT_SIZE = 64;
/** And how many the extent of an area takes. */
const AREA_SIZE = 360;

function nearest<Item>(items: Item[], distanceOf: (item: Item) => number, reach: number): Item | undefined {
  let found: Item | undefined;
  let least = reach;
  for (const item of items) {
    const distance = distanceOf(item);
    if (distance < least) [found, least] = [item, distance];
  }
  return found;
}

export function markAt({ groups }: State, at: Position, resolution: number): Mark | undefined {
  const marks = groups.flatMap((group) => group.marks);
  return nearest(marks, (mark) => spaces.planar.distance(mark.at, at), REACH * resolution);
}

export function pointAt({ points }: Model, at: Position, resolution: number): Point | undefined {
  return nearest(points, (point) => spaces.planar.distance(point.at, at), REACH * resolution);
}

export function lineAt(model: Model, state: State, at: Position, resolution: number): Line | undefined {
  const reach = REACH * resolution;
  const box: Box = [at[0] - reach, at[1] - reach, at[0] + reach, at[1] + reach];
  const { top, underlay } = layersOf(model, state);
  const among = (lines: Line[] = []): Line | undefined => nearest(lines, (line) => distanceTo(line, at), reach);
  return among(top.within(box)) ?? among(underlay?.within(box));
}

export function boxOfLines(lines: Line[]): Box {
  return lines.reduce((box, { path }) => extendBox(box, path), emptyBox());
}

export function resolutionFor(model: Model, { distance, group }: Mark, lines: Line[]): number {
  const { grid, box } = model.data;
  const { about } = styleOf(group.kind);
  if (distance && about === 'area') return distance / AREA_SIZE;
  // A distance that is only rounding error has nothing to show.
  if (distance && about !== 'lines' && distance / FAULT_SIZE > 4 * grid) return distance / FAULT_SIZE;
  const shortest = lines.reduce((least, { length }) => Math.min(least, length), Infinity);
  return Math.min(shortest, (box[2] - box[0] + box[3] - box[1]) / 10) / (3 * FAULT_SIZE);
}
