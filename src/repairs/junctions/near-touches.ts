// A node or a vertex that nearly touches a line joins it, unless its own lines go on across: that may be a bridge.
//
//       \   /               |
//        \ /                o
//         o             ----|----
//     ---------             |           left: joined. right: left as it is.

import type { Position } from 'geojson';
import { beside, comparePositions, inclusive, plan } from '../../geometry/positions.js';
import { side } from '../../geometry/segments.js';
import { Edits } from '../../network/edits.js';
import { isLift } from '../../network/levels.js';
import { sourcesOf } from '../../network/merge.js';
import { NetworkDistances } from '../../network/network-distances.js';
import type { Workspace } from '../../network/workspace.js';
import { HUB } from '../alongside/arms.js';
import type { Survey } from '../alongside/ladder-watch.js';
import { flipped, type Ladder, ladderThrough } from '../alongside/ladders.js';
import type { Paths, Station, Step } from '../alongside/paths.js';
import { compareRungs, isClosed, type Rung, rungOf } from '../alongside/rungs.js';
import { isTip, LONG, sineAlong, stretchOf } from '../alongside/stretches.js';
import { closeWelds, cutAt, mayWeld, standingOf, type Weld, WeldClaims } from '../alongside/welds.js';
import type { Change } from '../change.js';
import type { RepairRules } from '../rules.js';

/** As for a snap, the way round must be longer than this many tolerances. */
const WAY_ROUND = 4;

/** In tolerances: lines that stay further apart than this may only graze each other. */
const GRAZE = 2 / 3;

interface Approach {
  ladder: Ladder;
  rung: Rung;
  /** Both lines have a node there, which a bridge has no reason to. */
  joinsNodes: boolean;
}

const isAtEnd = (station: Station): boolean => !!station.path.endAt(station);

/** Whether `point` is to the left of the path as it passes a station. */
function isLeftOf(workspace: Workspace, station: Station, point: Position, tolerance: number): boolean {
  const { path, at } = station;
  const [ahead, behind, target] = [
    path.beyond(station, 1, 2 * tolerance).at,
    path.beyond(station, -1, 2 * tolerance).at,
    point,
  ].map((each) => beside(workspace.space, each, at));
  const [pastAhead, beforeBehind] = [side(at, ahead, target) > 0, side(at, target, behind) > 0];
  return side(at, ahead, behind) > 0 ? pastAhead && beforeBehind : pastAhead || beforeBehind;
}

/** Whether the paths b of the ladders all leave path a on the same side. `at` is where they touch it. */
function stayOnOneSide(workspace: Workspace, ladders: Ladder[], at: Station, tolerance: number): boolean {
  const sides = new Set<boolean>();
  for (const { rungs, step } of ladders) {
    for (const [{ a, b }, way] of [
      [rungs[0], -step],
      [rungs[rungs.length - 1], step],
    ] as [Rung, Step][]) {
      const exit = b.path.next(b, way);
      if (exit) sides.add(isLeftOf(workspace, a, exit.at, tolerance));
      // An arm that ends in a junction beside the line may go on from there to either side.
      else if (b.path.endAt(b)?.node !== at.path.endAt(at)?.node && !isTip(workspace, b)) return false;
    }
  }
  return sides.size <= 1;
}

function isShortcut(workspace: Workspace, { a, b }: Rung, tolerance: number): boolean {
  const limit = WAY_ROUND * tolerance;
  if (a.path === b.path && Math.abs(a.mark - b.mark) <= limit) return true;
  return ([1, -1] as const).some((step) => {
    const last = b.path.last(step);
    const left = limit - Math.abs(last.mark - b.mark);
    const node = b.path.endAt(last)?.node as number;
    return (
      left >= 0 && new NetworkDistances(workspace, node, left).toLocation(a.path.locationOf(a)) <= left * (1 + 1e-6)
    );
  });
}

/** The closest two nodes, false ones too, that are within the tolerance of each other. */
function nodesOf(workspace: Workspace, { rungs }: Ladder, tolerance: number): Rung | undefined {
  const { space } = workspace;
  return rungs
    .filter(({ a }) => a.path.nodeAt(a) !== undefined)
    .flatMap(({ a, b }) => b.path.nodesAround(b).map((node) => rungOf(space, a, node)))
    .filter(({ a, b, distance }) => distance <= inclusive(space, tolerance, a.at) && !(isAtEnd(a) && isAtEnd(b)))
    .sort(compareRungs)[0];
}

/** The rung to close, with the junction on path b if the ladder has one. Free ends and pairs of junctions have other rules. */
function approachOf(workspace: Workspace, given: Ladder, tolerance: number): Approach | undefined {
  const isFree = (station: Station): boolean => workspace.degree(station.path.endAt(station)?.node ?? -1) === 1;
  if (given.rungs.some(({ a, b }) => (isAtEnd(a) && isAtEnd(b)) || isFree(a) || isFree(b))) return undefined;
  const atEnds = given.rungs.filter(({ a, b }) => isAtEnd(a) || isAtEnd(b));
  const nodes = nodesOf(workspace, given, tolerance);
  const joinsNodes = !!nodes && !isFree(nodes.b) && (atEnds.length === 0 || isAtEnd(nodes.a) || isAtEnd(nodes.b));
  const rung = joinsNodes ? nodes : (atEnds.length > 0 ? atEnds : given.rungs).toSorted(compareRungs)[0];
  if (!isAtEnd(rung.a) && (isAtEnd(rung.b) || rung.b.t === 0)) return { ladder: given, rung, joinsNodes };
  return { ladder: flipped(given), rung: { a: rung.b, b: rung.a, distance: rung.distance }, joinsNodes };
}

/** Lines that run side by side for a long way come a little closer here and there, which says nothing. */
function isGraze({ space }: Workspace, { ladder, rung }: Approach, tolerance: number): boolean {
  const { a, b, distance } = rung;
  if (isAtEnd(b) || distance <= GRAZE * tolerance) return false;
  return ([1, -1] as const).every((step) => {
    const [p, q] = [
      a.path.beyond(a, step, LONG * tolerance),
      b.path.beyond(b, (step * ladder.step) as Step, LONG * tolerance),
    ];
    return sineAlong(space, rung, rungOf(space, p, q)) * LONG * tolerance < distance;
  });
}

function laddersOfArms(workspace: Workspace, paths: Paths, { a, b }: Rung, tolerance: number): Ladder[] | undefined {
  const end = b.path.endAt(b);
  if (!end) return undefined;
  return workspace
    .endsAt(end.node)
    .filter(({ edge }) => !isLift(edge))
    .map((arm) => ladderThrough(workspace.space, rungOf(workspace.space, a, paths.stationOf(arm)), tolerance));
}

function touchOf(workspace: Workspace, paths: Paths, given: Ladder, rules: RepairRules): Weld | undefined {
  const { tolerance } = rules;
  const approach = approachOf(workspace, given, tolerance);
  if (!approach) return undefined;
  const { rung } = approach;
  const { a, b } = rung;
  if (workspace.degree(b.path.endAt(b)?.node ?? -1) > HUB) return undefined;
  const ladders = laddersOfArms(workspace, paths, rung, tolerance) ?? [approach.ladder];
  const isOtherFault = (ladder: Ladder): boolean =>
    ladder.rungs.some((each) => isClosed(each, tolerance)) || !!stretchOf(workspace, ladder, tolerance);
  if (ladders.some(isOtherFault) || isShortcut(workspace, rung, tolerance) || isGraze(workspace, approach, tolerance))
    return undefined;
  if (!approach.joinsNodes && !stayOnOneSide(workspace, ladders, b, tolerance)) return undefined;
  const lead =
    standingOf(workspace, a, rules.kept) - standingOf(workspace, b, rules.kept) || comparePositions(b.at, a.at);
  const weld = lead >= 0 ? { stays: a, moves: b } : { stays: b, moves: a };
  return mayWeld(workspace, weld, rules) ? weld : undefined;
}

export function findNearTouches(workspace: Workspace, { paths, ladders }: Survey, rules: RepairRules): Weld[] {
  const claims = new WeldClaims();
  const made = new Set<string>();
  return ladders.flatMap((ladder) => {
    const weld = touchOf(workspace, paths, ladder, rules);
    // Each arm of a junction finds the same touch.
    const name = `${weld?.moves.at} ${weld?.stays.at}`;
    if (!weld || made.has(name) || !claims.allows(weld)) return [];
    made.add(name);
    claims.add(weld);
    return weld;
  });
}

export function applyNearTouches(workspace: Workspace, welds: Weld[], tolerance: number): Change[] {
  const edits = new Edits(workspace);
  const changes = welds.map(({ stays, moves }): Change => {
    const edges = [stays, moves].flatMap((station) => {
      cutAt(workspace, edits, station);
      const node = station.path.nodeAt(station);
      return node === undefined ? station.path.locationOf(station).edge : workspace.edgesAt(node);
    });
    return {
      kind: 'near touch',
      at: plan(stays.at),
      sources: sourcesOf(edges),
      distance: workspace.space.distance(stays.at, moves.at),
    };
  });
  edits.apply();
  closeWelds(workspace, welds, tolerance);
  return changes;
}
