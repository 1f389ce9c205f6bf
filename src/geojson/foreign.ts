// Members that GeoJSON objects carry beside the ones that netmend reads, and the one of them that can go stale: bbox.

import type { Position } from 'geojson';
import type { Foreign } from '../network/types.js';
import { put } from '../properties/values.js';

/** The lowest value on each of the axes x, y and z, then the highest. It has no z when no position has one. */
export function extentOf(lines: Iterable<Position[]>): number[] {
  const low = [Infinity, Infinity, Infinity];
  const high = [-Infinity, -Infinity, -Infinity];
  for (const line of lines) {
    for (const position of line) {
      for (let axis = 0; axis < 3; axis++) {
        if (position[axis] < low[axis]) low[axis] = position[axis];
        if (position[axis] > high[axis]) high[axis] = position[axis];
      }
    }
  }
  return [...low, ...high].filter(Number.isFinite);
}

/** The members of `object` other than the `known` ones, or undefined when there are none. */
export function readForeign(object: object, known: Set<string>): Foreign | undefined {
  let members: Record<string, unknown> | undefined;
  for (const name in object) {
    if (known.has(name)) continue;
    members ??= {};
    put(members, name, (object as Record<string, unknown>)[name]);
  }
  return members && { members };
}

/** Notes what a `bbox` was the box of. */
export function noteExtent(foreign: Foreign | undefined, lines: () => Iterable<Position[]>): void {
  if (foreign && Array.isArray(foreign.members.bbox)) foreign.extent = extentOf(lines());
}

/** A box across the antimeridian has its west edge among the positive longitudes, and its east edge among the negative. */
function spanAntimeridian(box: number[], lines: Iterable<Position[]>): void {
  let west = Infinity;
  let east = -Infinity;
  for (const line of lines) {
    for (const [x] of line) {
      if (x >= 0) west = Math.min(west, x);
      else east = Math.max(east, x);
    }
  }
  if (west === Infinity || east === -Infinity) return;
  box[0] = west;
  box[box.length / 2] = east;
}

/** The members as they were read, with a new `bbox` if the extent has changed. */
export function writeForeign({ members, extent }: Foreign, lines: () => Iterable<Position[]>): Record<string, unknown> {
  if (!extent) return members;
  const now = extentOf(lines());
  if (now.length === extent.length && now.every((value, i) => value === extent[i])) return members;
  const { bbox, ...rest } = members;
  if (now.length === 0) return rest;
  if ((bbox as number[])[0] > (bbox as number[])[(bbox as number[]).length / 2]) spanAntimeridian(now, lines());
  const flat = (bbox as unknown[]).length < 6 && now.length === 6;
  return { ...members, bbox: flat ? [now[0], now[1], now[3], now[4]] : now };
}
