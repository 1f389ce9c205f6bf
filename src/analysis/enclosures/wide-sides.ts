// A limit's side from longitude a to b, more than half a turn apart, has two readings. From 179 to -179 it is meant to
// jump the antimeridian, and from -100 to 100 to run as written. The network shows which: a limit is drawn round lines.

import type { Position } from 'geojson';
import { type Box, emptyBox, extendBox } from '../../geometry/box.js';
import { interpolate } from '../../geometry/positions.js';
import type { Workspace } from '../../network/workspace.js';
import { circlesGlobe, signedArea, unroll } from './rings.js';

/** Where the lines do not tell, a side jumps if that takes it less than this share of a turn. */
const LONGEST_JUMP = 1 / 4;

/** In degrees. Lines that lie just beside a limit across the antimeridian do not ask for the rest of the globe. */
const BESIDE = 5;

const widthOf = (ring: Position[], i: number): number => (i === 0 ? 0 : Math.abs(ring[i][0] - ring[i - 1][0]));

/** Lines that only end on the outline, or are within `margin` of its sides, do not count. */
function holdsLines(workspace: Workspace, ring: Position[], margin = 0): boolean {
  const [west, south, east, north]: Box = extendBox(emptyBox(), ring);
  const rim = margin + (east - west) / 1e6;
  return workspace.segments.search([west + rim, south, east - rim, north], () => true);
}

export function runsAsWritten(workspace: Workspace, ring: Position[]): boolean {
  const { space } = workspace;
  const wide = ring.map((_, i) => widthOf(ring, i)).filter((width) => space.period > 0 && width > space.period / 2);
  if (wide.length === 0) return true;
  if (wide.some((width) => width >= space.period) || signedArea(ring) === 0) return false;
  const short = unroll(space, ring);
  const inWritten = holdsLines(workspace, ring, BESIDE);
  const inShort = !circlesGlobe(short) && holdsLines(workspace, short);
  return inWritten === inShort ? wide.every((width) => width <= space.period * (1 - LONGEST_JUMP)) : inWritten;
}

/** The ring with a vertex in the middle of each wide side, so that the short way is the way it is written. */
export function halveWideSides({ space }: Workspace, ring: Position[]): Position[] {
  const isWide = (i: number): boolean => space.period > 0 && widthOf(ring, i) > space.period / 2;
  return ring.flatMap((at, i) => (isWide(i) ? [interpolate(ring[i - 1], at, 0.5), at] : [at]));
}
