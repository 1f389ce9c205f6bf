import type { Position } from 'geojson';
import { interpolate } from '../../geometry/positions.js';
import type { Space } from '../../geometry/space.js';

/** East and north, in the ruler's unit. */
export type Vector = [x: number, y: number];

export const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1];
/** Positive where `b` points to the left of `a`. */
export const cross = (a: Vector, b: Vector): number => a[0] * b[1] - a[1] * b[0];
export const sizeOf = (a: Vector): number => Math.sqrt(dot(a, a));
export const angleBetween = (a: Vector, b: Vector): number => Math.atan2(Math.abs(cross(a, b)), dot(a, b));
export const clamp = (value: number, low: number, high: number): number => Math.min(Math.max(value, low), high);

/** As `interpolate`, but quick for positions that are only in plan, of which millions are asked for. */
export function partWay(a: Position, b: Position, t: number): Position {
  return a.length > 2 ? interpolate(a, b, t) : [a[0] + (b[0] - a[0]) * t, a[1] + (b[1] - a[1]) * t];
}

/** Measures short distances and angles between positions in a file's own coordinates, which are never projected. */
export class Ruler {
  readonly space: Space;
  /** How many of the ruler's units one unit of the space's distances is, at some y. */
  readonly scale: (y: number) => number;

  constructor(space: Space, scale: (y: number) => number) {
    this.space = space;
    this.scale = scale;
  }

  offset(from: Position, to: Position): Vector {
    const { space } = this;
    const y = (from[1] + to[1]) / 2;
    const scale = this.scale(y);
    return [
      (space.besideX(to[0], from[0]) - from[0]) * space.scaleX(y) * scale,
      (to[1] - from[1]) * space.scaleY * scale,
    ];
  }

  distance(from: Position, to: Position): number {
    const { space } = this;
    const y = (from[1] + to[1]) / 2;
    const east = (space.besideX(to[0], from[0]) - from[0]) * space.scaleX(y);
    const north = (to[1] - from[1]) * space.scaleY;
    return Math.sqrt(east * east + north * north) * this.scale(y);
  }

  /** Of length 1, or 0 between positions in one place. */
  heading(from: Position, to: Position): Vector {
    const offset = this.offset(from, to);
    const size = sizeOf(offset) || 1;
    offset[0] /= size;
    offset[1] /= size;
    return offset;
  }

  /** It keeps Z and M. */
  moved(from: Position, [east, north]: Vector, times = 1): Position {
    const { space } = this;
    const step = times / this.scale(from[1]);
    const to = from.slice();
    to[0] += (east * step) / space.scaleX(from[1]);
    to[1] += (north * step) / space.scaleY;
    return to;
  }

  between(from: Position, to: Position, fraction: number): Position {
    return partWay(from, this.beside(to, from), fraction);
  }

  /** `position`, with its Z and M, on the same side of the globe's seam as `reference`. */
  beside(position: Position, reference: Position): Position {
    const x = this.space.besideX(position[0], reference[0]);
    return x === position[0] ? position : position.with(0, x);
  }

  /** A length as the network measures it. */
  inNetworkUnit(length: number, at: Position): number {
    return length / this.scale(at[1]);
  }
}
