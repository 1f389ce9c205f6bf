// Of two paths that run together, one is the host, whose course stays. The other is the guest, and goes.

import { samePlace } from '../../geometry/positions.js';
import { agreeAsCopies } from '../../network/merge.js';
import type { NodeId } from '../../network/types.js';
import type { Workspace } from '../../network/workspace.js';
import { endsOf, extentOf, flipped, type Ladder } from '../alongside/ladders.js';
import { comparePaths, type Station } from '../alongside/paths.js';
import type { Rung } from '../alongside/rungs.js';
import { isTip, LONG, runsTogether, sineAlong, stretchOf } from '../alongside/stretches.js';
import { JUNCTION, mayWeld, standingOf, type Weld } from '../alongside/welds.js';
import type { RepairRules } from '../rules.js';
import { Claims } from './claims.js';

/** Path a is the host, and path b the guest. */
export interface Doubling extends Ladder {
  /** Where the rest of the guest joins the host. */
  welds: Weld[];
}

/** The sine of 6 degrees. */
const WEDGE = 0.1;

/** The better connected path is the host; then the one with heights, with more vertices, and the straighter. */
function withHostFirst(workspace: Workspace, ladder: Ladder): Ladder {
  const [first, last] = endsOf(ladder);
  const hold = (station: Station): number => (isTip(workspace, station) ? 0 : station.path.endAt(station) ? 2 : 1);
  const claimOf = (from: Station, to: Station): number[] => [
    hold(from) + hold(to),
    from.path.points[from.index].length,
    ladder.rungs.filter((rung) => (from === first.a ? rung.a : rung.b).t === 0).length,
    -Math.fround(Math.abs(to.mark - from.mark)),
  ];
  const [a, b] = [claimOf(first.a, last.a), claimOf(first.b, last.b)];
  return (a.map((value, n) => value - b[n]).find((lead) => lead !== 0) ?? 0) >= 0 ? ladder : flipped(ladder);
}

/** Whether path b is the guest. Where all else ties, the first path is the host, so both must ask in the same order. */
export function isGuest(workspace: Workspace, ladder: Ladder): boolean {
  const [{ a, b }] = ladder.rungs;
  const isInOrder = (comparePaths(a.path, b.path) || a.mark - b.mark) < 0;
  const asked = isInOrder ? ladder : flipped(ladder);
  return (withHostFirst(workspace, asked) === asked) === isInOrder;
}

/** A short dead end that leaves a line at a clear angle is a narrow fork, though it does not get far. */
export function isWedge(workspace: Workspace, ladder: Ladder): boolean {
  const [root, tip] = endsOf(ladder).sort((p, q) => p.distance - q.distance);
  if (root.distance > 0 || isTip(workspace, tip.a) === isTip(workspace, tip.b)) return false;
  return sineAlong(workspace.space, root, tip) >= WEDGE;
}

/** For paths that leave one node. Over a short way they must be all but in line. */
export function liesAlong({ space }: Workspace, ladder: Ladder, tolerance: number): boolean {
  const [first, last] = endsOf(ladder);
  if (extentOf(ladder) > 2 * tolerance) return runsTogether(space, ladder, tolerance);
  return extentOf(ladder) > 0 && sineAlong(space, first, last) < WEDGE;
}

/** Whether direction, level, height, `splitOn` and the barrier let the paths be one line between two rungs. */
function mayBeOne(workspace: Workspace, from: Rung, to: Rung, step: number, rules: RepairRules): boolean {
  const host = from.a.path.legAt((from.a.mark + to.a.mark) / 2);
  const guest = from.b.path.legAt((from.b.mark + to.b.mark) / 2);
  // A ramp cannot be cut.
  if (host.edge.attributes.endLevels || guest.edge.attributes.endLevels) return false;
  const opposite = (host.atStart !== guest.atStart) !== step < 0;
  if (!agreeAsCopies(workspace.network, host.edge, { edge: guest.edge, opposite }, rules.splitOn)) return false;
  const mostApart = (workspace.levels.zTolerance ?? rules.tolerance) * (1 + 1e-9);
  return [from, to].every(({ a, b }) => {
    const apart = Math.abs((a.path.heightAt(a) ?? Number.NaN) - (b.path.heightAt(b) ?? Number.NaN));
    return !(apart > mostApart) && !rules.barrier?.blocks(a.at, b.at);
  });
}

/** The runs of rungs in which the paths may be one line. */
export function mergeableParts(workspace: Workspace, { rungs, step }: Ladder, rules: RepairRules): Ladder[] {
  const [first, last] = [rungs[0], rungs[rungs.length - 1]];
  const overlapsItself =
    first.a.path === first.b.path && step > 0 && Math.abs(first.a.mark - first.b.mark) < last.a.mark - first.a.mark;
  if (overlapsItself) return [];
  const runs = [[first]];
  for (let n = 1; n < rungs.length; n++) {
    if (mayBeOne(workspace, rungs[n - 1], rungs[n], step, rules)) runs[runs.length - 1].push(rungs[n]);
    else runs.push([rungs[n]]);
  }
  const parts = runs.map((run) => ({ rungs: run, step }));
  return parts.length === 1 ? parts : parts.filter((part) => extentOf(part) >= LONG * rules.tolerance);
}

/** Undefined where the rest of the guest cannot join the host: two junctions are for `mergeNodes` to judge. */
export function doublingOf(workspace: Workspace, ladder: Ladder, rules: RepairRules): Doubling | undefined {
  const welds: Weld[] = [];
  for (const { a: host, b: guest } of endsOf(ladder)) {
    const [ofHost, ofGuest] = [host, guest].map((station) => standingOf(workspace, station, rules.kept));
    if (ofGuest === 0) continue;
    const together = samePlace(workspace.space, host.at, guest.at);
    if (ofHost === JUNCTION && ofGuest === JUNCTION && !together) return undefined;
    const hostMoves = ofGuest > ofHost && guest.path.nodeAt(guest) !== undefined;
    const weld = hostMoves ? { stays: guest, moves: host } : { stays: host, moves: guest };
    if (!mayWeld(workspace, weld, rules)) return undefined;
    welds.push(weld);
  }
  return { rungs: ladder.rungs, step: ladder.step, welds };
}

export function findNearDuplicates(workspace: Workspace, ladders: Ladder[], rules: RepairRules): Doubling[] {
  const claims = new Claims();
  return ladders.flatMap((ladder) => {
    const stretch = stretchOf(workspace, ladder, rules.tolerance);
    if (!stretch || isWedge(workspace, stretch)) return [];
    return mergeableParts(workspace, stretch, rules).flatMap((part) => {
      const doubling = claims.allows(part) && doublingOf(workspace, withHostFirst(workspace, part), rules);
      return doubling && claims.take([doubling]) ? doubling : [];
    });
  });
}

/** For each junction at which a near duplicate ends, the junctions at which its copies do. They must meet first. */
export function junctionsOfCopies(workspace: Workspace, ladders: Ladder[], rules: RepairRules): Map<NodeId, NodeId[]> {
  const pairs = new Map<NodeId, NodeId[]>();
  for (const ladder of ladders) {
    const stretch = stretchOf(workspace, ladder, rules.tolerance);
    for (const { a, b } of stretch ? mergeableParts(workspace, stretch, rules).flatMap(endsOf) : []) {
      const [p, q] = [a.path.endAt(a)?.node, b.path.endAt(b)?.node];
      if (p === undefined || q === undefined || p === q) continue;
      pairs.set(p, [...(pairs.get(p) ?? []), q]).set(q, [...(pairs.get(q) ?? []), p]);
    }
  }
  return pairs;
}
