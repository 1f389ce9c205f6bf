// Rings here are closed: the last position repeats the first. An unrolled ring never jumps at the globe's seam; its
// longitudes run on past it instead.

import type { Position } from 'geojson';
import { beside, comparePositions } from '../../geometry/positions.js';
import type { Space } from '../../geometry/space.js';

export function unroll(space: Space, ring: Position[]): Position[] {
  let previous = ring[0];
  return ring.map((position) => {
    previous = beside(space, position, previous);
    return previous;
  });
}

/** Whether an unrolled ring ends a whole turn from where it starts. */
export function circlesGlobe(ring: Position[]): boolean {
  return Math.abs(ring[0][0] - ring[ring.length - 1][0]) > 180;
}

/** In square units of the coordinates: positive for a ring that runs counter-clockwise. */
export function signedArea(ring: Position[]): number {
  // Measuring from a vertex keeps the digits that large coordinates would cancel.
  const base = ring[0][1];
  let twice = 0;
  for (let i = 1; i < ring.length; i++) {
    twice += (ring[i - 1][0] - ring[i][0]) * (ring[i - 1][1] - base + (ring[i][1] - base));
  }
  return twice / 2;
}

/** The signed area in square units of distance. On the sphere it is exact for sides that are straight in degrees. */
export function measuredArea(space: Space, ring: Position[]): number {
  if (space.name === 'planar') return signedArea(ring);
  const radians = Math.PI / 180;
  const base = Math.sin(ring[0][1] * radians);
  let sum = 0;
  for (let i = 1; i < ring.length; i++) {
    const [a, b] = [ring[i - 1], ring[i]];
    const halfRise = ((b[1] - a[1]) * radians) / 2;
    const meanSine = Math.sin(a[1] * radians + halfRise) * (halfRise === 0 ? 1 : Math.sin(halfRise) / halfRise);
    sum += (a[0] - b[0]) * (meanSine - base);
  }
  return (sum * space.scaleY ** 2) / radians;
}

/** An unrolled copy of a ring that starts at its lowest position, within one turn of the globe east of `west`. */
export function writeRing(space: Space, ring: Position[], west: number): Position[] {
  const unrolled = unroll(space, ring);
  const count = ring.length - 1;
  let start = 0;
  for (let i = 1; i < count; i++) if (comparePositions(unrolled[i], unrolled[start]) < 0) start = i;
  const shift = space.period && space.period * Math.ceil((west - unrolled[start][0]) / space.period);
  return ring.map((_position, step) => {
    const i = (start + step) % count;
    // Shifting there and back would cost a longitude its last bits, so each moves once, if at all.
    return [space.besideX(ring[i][0], unrolled[i][0] + shift), ring[i][1]];
  });
}
