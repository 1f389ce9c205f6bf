// A space says how far apart positions are. Everything above it works in the file's own coordinates, where
// segments are straight, and asks the space only for distances, local scales and the way round the globe.

import { earthRadius } from '@turf/helpers';
import type { Position } from 'geojson';

export type SpaceName = 'planar' | 'geographic';

export interface Space {
  readonly name: SpaceName;
  /** The step in x that leads back to the same place, or 0 where there is none. */
  readonly period: number;
  /** The distance that one unit of y covers. */
  readonly scaleY: number;
  /** The distance that one unit of x covers at `y`. */
  scaleX(y: number): number;
  /** A step in x that covers at least `distance`, anywhere within that distance of `y`. */
  reachX(y: number, distance: number): number;
  distance(a: Position, b: Position): number;
  /** The one x that stands for all those of the same place. */
  canonicalX(x: number): number;
  /** The x of the same place that is closest to `reference`. */
  besideX(x: number, reference: number): number;
}

const planar: Space = {
  name: 'planar',
  period: 0,
  scaleY: 1,
  scaleX: () => 1,
  reachX: (_y, distance) => distance,
  distance(a, b) {
    const dx = b[0] - a[0];
    const dy = b[1] - a[1];
    return Math.sqrt(dx * dx + dy * dy);
  },
  canonicalX: (x) => x,
  besideX: (x) => x,
};

const RADIANS = Math.PI / 180;
const METRES_PER_DEGREE = earthRadius * RADIANS;

const geographic: Space = {
  name: 'geographic',
  period: 360,
  scaleY: METRES_PER_DEGREE,
  scaleX: (y) => METRES_PER_DEGREE * Math.cos(y * RADIANS),
  reachX(y, distance) {
    const degrees = distance / METRES_PER_DEGREE;
    const poleward = Math.abs(y) + degrees;
    return poleward >= 90 ? 180 : Math.min(180, degrees / Math.cos(poleward * RADIANS));
  },
  distance(a, b) {
    const east = Math.sin(((geographic.besideX(b[0], a[0]) - a[0]) * RADIANS) / 2);
    const north = Math.sin(((b[1] - a[1]) * RADIANS) / 2);
    const haversine = north * north + Math.cos(a[1] * RADIANS) * Math.cos(b[1] * RADIANS) * east * east;
    return 2 * earthRadius * Math.asin(Math.sqrt(Math.min(1, haversine)));
  },
  canonicalX: (x) => (x >= 180 ? x - 360 : x < -180 ? x + 360 : x),
  besideX: (x, reference) => (Math.abs(x - reference) > 180 ? x - 360 * Math.round((x - reference) / 360) : x),
};

export const spaces: Record<SpaceName, Space> = { planar, geographic };
