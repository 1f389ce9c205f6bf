// A ladder is all the rungs of one encounter of two paths, from where they come within the tolerance to where they
// leave it. A crossing with no vertex near it has none, a touch has a few, and a doubled line has a long one.
//
//     a  ------o-----+--------o------+
//              |     |        |      |
//     b      ..+-----o--------+------o          o a vertex, + its foot on the other path
//                                     \

import type { Position } from 'geojson';
import { compareDistances, comparePositions, inclusive } from '../../geometry/positions.js';
import type { Space } from '../../geometry/space.js';
import type { Workspace } from '../../network/workspace.js';
import type { Path, Paths, Station, Step } from './paths.js';
import { compareRungs, type Rung, RungFinder, rungOf } from './rungs.js';

export interface Ladder {
  /** In the order of path a. */
  rungs: Rung[];
  /** The way that path b then goes. */
  step: Step;
}

/** How many vertices past each end of a ladder are noted as part of it. */
const MARGIN = 32;

/** The foot of `target` on the way from one station to the next vertex. */
function footAhead(from: Station, to: Station, step: Step, target: Position): Station {
  const foot = from.path.foot(step > 0 ? to.index - 1 : to.index, target);
  return (foot.mark - from.mark) * step > 0 ? foot : from;
}

/** Where one path has ended, the other's end is a last rung if it is that near. */
function lastRung(space: Space, { a, b }: Rung, stepA: Step, stepB: Step, reach: number): Rung[] {
  const ends = rungOf(space, a.path.last(stepA), b.path.last(stepB));
  const left = Math.abs(ends.a.mark - a.mark) + Math.abs(ends.b.mark - b.mark);
  return left > 0 && left <= 2 * reach && ends.distance <= reach ? [ends] : [];
}

/** The rungs after `from`. Of the two next vertices, the one that is closer to the other path comes first. */
function climb(space: Space, from: Rung, stepA: Step, stepB: Step, reach: number): Rung[] {
  const rungs: Rung[] = [];
  const closesIn = from.a.path === from.b.path && stepA !== stepB && (from.b.mark - from.a.mark) * stepA > 0;
  for (let rung = from; ; rungs.push(rung)) {
    const { a, b } = rung;
    const [nextA, nextB] = [a.path.next(a, stepA), b.path.next(b, stepB)];
    if (!nextA || !nextB) return rungs.concat(lastRung(space, rung, stepA, stepB, reach));
    if (closesIn && (nextB.mark - nextA.mark) * stepA < 0) return rungs;
    const fromA = rungOf(space, nextA, footAhead(b, nextB, stepB, nextA.at));
    const fromB = rungOf(space, footAhead(a, nextA, stepA, nextB.at), nextB);
    rung =
      (compareDistances(fromA.distance, fromB.distance) || comparePositions(nextA.at, nextB.at)) <= 0 ? fromA : fromB;
    if (rung.distance > reach) return rungs;
  }
}

/** How far both paths get between two rungs. */
export function advance(from: Rung, to: Rung): number {
  return Math.min(Math.abs(to.a.mark - from.a.mark), Math.abs(to.b.mark - from.b.mark));
}

export const endsOf = ({ rungs }: Ladder): Rung[] => [rungs[0], rungs[rungs.length - 1]];

export function extentOf({ rungs }: Ladder): number {
  return advance(rungs[0], rungs[rungs.length - 1]);
}

export function ladderThrough(space: Space, rung: Rung, tolerance: number): Ladder {
  const reach = inclusive(space, tolerance, rung.a.at);
  const [along, against] = ([1, -1] as const).map((step) => ({
    rungs: climb(space, rung, -1, -step as Step, reach)
      .reverse()
      .concat(rung, climb(space, rung, 1, step, reach)),
    step,
  }));
  // The wrong way round, the paths only ever get on by turns.
  const headway = ({ rungs }: Ladder): number =>
    rungs.reduce((sum, each, n) => sum + (n && advance(rungs[n - 1], each)), 0);
  const lead = compareDistances(headway(along), headway(against)) || along.rungs.length - against.rungs.length;
  return lead >= 0 ? along : against;
}

/** The same ladder with its paths exchanged. */
export function flipped({ rungs, step }: Ladder): Ladder {
  const other = rungs.map(({ a, b, distance }) => ({ a: b, b: a, distance }));
  return { rungs: step > 0 ? other : other.reverse(), step };
}

/** A ladder as it is met by following its path b from one end. */
export interface Following {
  ladder: Ladder;
  near: Rung;
  far: Rung;
}

/** Each of its paths, from each of its ends. */
export function followingsOf(given: Ladder): Following[] {
  return [given, flipped(given)].flatMap((ladder) => {
    const [first, last] = endsOf(ladder);
    return [
      { ladder, near: first, far: last },
      { ladder, near: last, far: first },
    ];
  });
}

/** Remembers which parts of which paths have been found to lie side by side. */
class Coverage {
  private readonly margin: number;
  private readonly byVertex = new Map<Path, { path: Path; from: number; to: number }[][]>();

  constructor(margin: number) {
    this.margin = margin;
  }

  has({ a, b }: Rung): boolean {
    const covers = (own: Station, { path, mark }: Station): boolean =>
      own.t === 0 &&
      !!this.byVertex
        .get(own.path)
        ?.[own.index]?.some((other) => other.path === path && mark >= other.from && mark <= other.to);
    return covers(a, b) || covers(b, a);
  }

  add({ rungs, step }: Ladder): void {
    const [first, last] = [rungs[0], rungs[rungs.length - 1]];
    const [low, high] = step > 0 ? [first.b, last.b] : [last.b, first.b];
    this.note(first.a, last.a, low, high);
    this.note(low, high, first.a, last.a);
  }

  private note(first: Station, last: Station, low: Station, high: Station): void {
    const { margin } = this;
    const { path } = first;
    const lists = this.byVertex.get(path) ?? [];
    this.byVertex.set(path, lists);
    const other = { path: low.path, from: low.mark - margin, to: high.mark + margin };
    const end = Math.min(last.index + MARGIN, path.marks.length - 1);
    for (let index = Math.max(first.index - MARGIN, 0); index <= end; index++) {
      if (path.marks[index] < first.mark - margin || path.marks[index] > last.mark + margin) continue;
      lists[index] ??= [];
      lists[index].push(other);
    }
  }
}

/** The ladders that have one of these rungs. Each is grown from the earliest, unless it has been `grown` before. */
export function laddersFrom(space: Space, seeds: Rung[], tolerance: number, grown?: WeakMap<Rung, Ladder>): Ladder[] {
  const coverage = new Coverage(tolerance);
  const ladders: Ladder[] = [];
  for (const rung of seeds) {
    if (coverage.has(rung)) continue;
    const ladder = grown?.get(rung) ?? ladderThrough(space, rung, tolerance);
    grown?.set(rung, ladder);
    coverage.add(ladder);
    ladders.push(ladder);
  }
  return ladders;
}

/** The ladders that have a rung at one of the sites. */
export function findLadders(workspace: Workspace, paths: Paths, sites: Position[], tolerance: number): Ladder[] {
  const finder = new RungFinder(workspace, paths, tolerance);
  return laddersFrom(workspace.space, sites.flatMap((site) => finder.at(site).rungs).sort(compareRungs), tolerance);
}
