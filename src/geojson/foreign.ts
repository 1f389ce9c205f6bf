// Members that GeoJSON objects carry beside the ones that netmend reads, and the one of them that can go stale: bbox.

import type { Position } from 'geojson';
import type { Foreign } from '../network/types.js';
import { put } from '../properties/values.js';

/**
 * The extent of positions that come a few at a time, measured as their `bbox` was. A box across the antimeridian has its
 * west above its east, and the middle of the longitudes that it leaves out parts its western side from its eastern:
 *
 *     -180 ======= east . . . . parting . . . . west ======= 180
 */
export class Extent {
  private readonly low = [Infinity, Infinity, Infinity];
  private readonly high = [-Infinity, -Infinity, -Infinity];
  private readonly parting: number = -Infinity;
  private west = Infinity;
  private east = -Infinity;

  constructor(bbox?: unknown) {
    if (Array.isArray(bbox) && bbox[0] > bbox[bbox.length / 2]) this.parting = (bbox[0] + bbox[bbox.length / 2]) / 2;
  }

  add(line: Position[]): this {
    const { low, high } = this;
    for (const position of line) {
      for (let axis = 0; axis < 3; axis++) {
        if (position[axis] < low[axis]) low[axis] = position[axis];
        if (position[axis] > high[axis]) high[axis] = position[axis];
      }
      if (position[0] < this.parting) this.east = Math.max(this.east, position[0]);
      else if (position[0] < this.west) this.west = position[0];
    }
    return this;
  }

  /** Takes in the `values` of another extent of the same `bbox`. */
  merge(values: number[]): this {
    return this.add([values.slice(0, values.length / 2), values.slice(values.length / 2)]);
  }

  /** The lowest value on each of the axes x, y and z, then the highest. There is no z when no position has one. */
  plainValues(): number[] {
    return [...this.low, ...this.high].filter(Number.isFinite);
  }

  /** The same from west to east, as long as there are positions on both sides. */
  values(): number[] {
    const values = this.plainValues();
    if (Number.isFinite(this.west - this.east)) [values[0], values[values.length / 2]] = [this.west, this.east];
    return values;
  }
}

function measure(lines: Iterable<Position[]>, bbox: unknown): Extent {
  const extent = new Extent(bbox);
  for (const line of lines) extent.add(line);
  return extent;
}

export function extentOf(lines: Iterable<Position[]>, bbox?: unknown): number[] {
  return measure(lines, bbox).values();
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
  if (foreign && Array.isArray(foreign.members.bbox)) foreign.extent = extentOf(lines(), foreign.members.bbox);
}

/** The members as they were read, with a new `bbox` if the extent has changed. */
export function membersFor({ members, extent }: Foreign, current: Extent): Record<string, unknown> {
  const now = current.values();
  // A stored graph may hold the plain values for a box across the antimeridian.
  if (!extent || [now, current.plainValues()].some((values) => `${values}` === `${extent}`)) return members;
  const { bbox, ...rest } = members;
  if (now.length === 0) return rest;
  const flat = (bbox as unknown[]).length < 6 && now.length === 6;
  return { ...members, bbox: flat ? [now[0], now[1], now[3], now[4]] : now };
}

export function writeForeign(foreign: Foreign, lines: () => Iterable<Position[]>): Record<string, unknown> {
  return foreign.extent ? membersFor(foreign, measure(lines(), foreign.members.bbox)) : foreign.members;
}
