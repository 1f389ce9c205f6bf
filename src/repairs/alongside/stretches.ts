// The part of a ladder in which the paths really run together. Lines that part do so either at once, or little by
// little, and then they were never one line:
//
//     ==========+--------          ====---____
//               |                          ---____       left: a doubled stretch. right: a narrow fork, which has none.

import type { Position } from 'geojson';
import { cosineBetween } from '../../geometry/positions.js';
import type { Space } from '../../geometry/space.js';
import type { Workspace } from '../../network/workspace.js';
import { SHALLOW } from '../ends/folding.js';
import { pointBehind } from '../ends/rays.js';
import { countArms, HUB, twinOf } from './arms.js';
import { advance, endsOf, extentOf, type Ladder } from './ladders.js';
import type { Station, Step } from './paths.js';
import { isClosed, type Rung } from './rungs.js';

export interface Stretch extends Ladder {
  /** Whether both paths go on, and part, after its first rung and after its last. */
  parts: [boolean, boolean];
}

/** In tolerances: a stretch this long is no chance. A shorter one must be parallel, and end where a path does. */
export const LONG = 5;
/** Paths are still parting while their angle is at least this share of that at which they leave each other. */
const STILL_PARTING = 0.1;
/** The sine of one degree, below which lines drift and do not fork. */
const DRIFT = 0.0174;

export function isTip(workspace: Workspace, station: Station): boolean {
  const end = station.path.endAt(station);
  return !!end && countArms(workspace, end.node) === 1;
}

/** From a right angle on it is 1. */
function sineOf(cosine: number): number {
  return cosine > 0 ? Math.sqrt(Math.max(0, 1 - cosine * cosine)) : 1;
}

export function sineAlong(space: Space, from: Rung, to: Rung): number {
  return sineOf(cosineBetween(space, from.a.at, to.a.at, from.b.at, to.b.at));
}

/** Where a path heads after a station: to its next vertex, or along each other arm of its junction. */
function waysOn(workspace: Workspace, station: Station, step: Step, tolerance: number): Position[] {
  const { path } = station;
  const end = path.endAt(station);
  if (!end || path.next(station, step)) return [path.beyond(station, step, tolerance).at];
  if (workspace.degree(end.node) > HUB) return [station.at];
  const twin = twinOf(workspace, end);
  return workspace
    .endsAt(end.node)
    .filter(({ edge, atStart }) => edge !== twin?.edge && (edge !== end.edge || atStart !== end.atStart))
    .map((arm) => pointBehind(workspace.space, arm, tolerance));
}

/** The sine of the angle at which the paths leave each other after a rung. Undefined where there is no parting. */
function openingAfter(
  workspace: Workspace,
  rung: Rung,
  stepA: Step,
  stepB: Step,
  tolerance: number,
): number | undefined {
  const { a, b } = rung;
  if (isClosed(rung, tolerance) || (!a.path.next(a, stepA) && !b.path.next(b, stepB))) return undefined;
  const others = waysOn(workspace, b, stepB, tolerance);
  const sines = waysOn(workspace, a, stepA, tolerance).flatMap((way) =>
    others.map((other) => sineOf(cosineBetween(workspace.space, a.at, way, b.at, other))),
  );
  return sines.length > 0 ? Math.min(...sines) : undefined;
}

/** The rungs, from the outermost inward, without those over which the paths are already parting. */
function withoutParting(space: Space, rungs: Rung[], opening: number | undefined, tolerance: number): Rung[] {
  if (opening === undefined) return rungs;
  const least = Math.max(DRIFT, STILL_PARTING * opening);
  let outer = 0;
  for (let inner = 0; outer < rungs.length - 1; outer++) {
    while (inner < rungs.length - 1 && advance(rungs[outer], rungs[inner]) < 2 * tolerance) inner++;
    const narrows = rungs[inner].distance <= rungs[outer].distance * (1 + 1e-6);
    if (!narrows || sineAlong(space, rungs[outer], rungs[inner]) < least) break;
    inner = Math.max(inner, outer + 1);
  }
  return rungs.slice(outer);
}

/** Whether paths that end where these rungs do are near each other for more than a moment. */
export function runsTogether(space: Space, ladder: Ladder, tolerance: number): boolean {
  const extent = extentOf(ladder);
  if (extent >= LONG * tolerance) return true;
  const [first, last] = endsOf(ladder);
  if (first.a.path === first.b.path || extent <= tolerance * (1 + 1e-6)) return false;
  return cosineBetween(space, first.a.at, last.a.at, first.b.at, last.b.at) > SHALLOW;
}

export function stretchOf(workspace: Workspace, ladder: Ladder, tolerance: number): Stretch | undefined {
  const { space } = workspace;
  if (extentOf(ladder) <= tolerance) return undefined;
  const { step } = ladder;
  const [first, last] = endsOf(ladder);
  const before = openingAfter(workspace, first, -1, -step as Step, tolerance);
  const after = openingAfter(workspace, last, 1, step, tolerance);
  const inward = withoutParting(space, ladder.rungs, before, tolerance).toReversed();
  const rungs = withoutParting(space, inward, after, tolerance).reverse();
  const bothGoOn = ({ a, b }: Rung): boolean => !a.path.endAt(a) && !b.path.endAt(b);
  const stretch: Stretch = {
    rungs,
    step,
    parts: [before !== undefined && bothGoOn(rungs[0]), after !== undefined && bothGoOn(rungs[rungs.length - 1])],
  };
  if (stretch.parts.includes(true) && extentOf(stretch) < LONG * tolerance) return undefined;
  return runsTogether(space, stretch, tolerance) ? stretch : undefined;
}
