// A weld makes two stations one node: each path is cut where it is, and then one of the two nodes moves to the other.

import type { Position } from 'geojson';
import { beside, interpolate } from '../../geometry/positions.js';
import type { Edits } from '../../network/edits.js';
import type { NodeId } from '../../network/types.js';
import { endOf, type Workspace } from '../../network/workspace.js';
import type { RepairRules } from '../rules.js';
import { countArms, isPinned, twinOf } from './arms.js';
import { moveNodes } from './move-nodes.js';
import type { Station, Step } from './paths.js';

export interface Weld {
  stays: Station;
  moves: Station;
}

/** In tolerances: the way over which a welded line gets back to its own course. */
const TAPER = 4;

/** What has the lower standing moves. */
const TIP = 0;
const VERTEX = 1;
const SEGMENT = 2;
export const JUNCTION = 3;

export function standingOf(workspace: Workspace, station: Station, kept: Set<NodeId>): number {
  const end = station.path.endAt(station);
  if (!end) return station.t === 0 ? VERTEX : SEGMENT;
  if (isPinned(workspace, end.node, kept)) return JUNCTION;
  const arms = countArms(workspace, end.node);
  return arms === 1 ? TIP : arms === 2 ? VERTEX : JUNCTION;
}

/** Whether the levels and the barrier let a weld be made. */
export function mayWeld(workspace: Workspace, { stays, moves }: Weld, { barrier }: RepairRules): boolean {
  const { levels } = workspace;
  const elevationsAt = (station: Station) => {
    const node = station.path.nodeAt(station);
    if (node === undefined || !workspace.hasLevels) return [levels.of(station.path.locationOf(station))];
    return workspace.endsAt(node).map((end) => levels.ofEnd(end));
  };
  const [here, there] = [elevationsAt(moves), elevationsAt(stays)];
  const shared = here.find((each) => there.some((other) => levels.agree(each, other)));
  if (!shared || !here.every((each) => there.some((other) => levels.connect(each, other)))) return false;
  if (!workspace.isOpenTo(stays.at, shared) || !workspace.isOpenTo(moves.at, shared)) return false;
  if (!barrier) return true;
  const node = moves.path.nodeAt(moves);
  if (node !== undefined) return !workspace.endsAt(node).some((end) => barrier.blocksMove(end, stays.at));
  const swingsInto = (pivot: Station | undefined): boolean =>
    !!pivot && barrier.blocks(stays.at, pivot.at) && !barrier.blocks(moves.at, pivot.at);
  return (
    !barrier.blocks(moves.at, stays.at) &&
    !swingsInto(moves.path.next(moves, 1)) &&
    !swingsInto(moves.path.next(moves, -1))
  );
}

/** Twins are cut together, so that they stay twins. */
export function cutAt(workspace: Workspace, edits: Edits, station: Station, split = true): void {
  if (station.path.nodeAt(station) !== undefined) return;
  const location = station.path.locationOf(station);
  const { edge, index, t, at } = location;
  edits.cut(location, split);
  // A line that only passed through this place now has an end on it.
  if (split) workspace.redrawn.push({ from: at, to: at });
  const twin = twinOf(workspace, endOf(edge, true))?.edge;
  const back = edge.coordinates.length - 1 - index;
  if (twin)
    edits.cut(t === 0 ? { edge: twin, index: back, t, at } : { edge: twin, index: back - 1, t: 1 - t, at }, split);
}

/**
 * A line that moves would swing its whole next segment, and so lie beside the other for longer than it did. A vertex a
 * little way on keeps the rest where it was drawn.
 */
export function pinBeyond(
  workspace: Workspace,
  edits: Edits,
  { stays, moves }: Weld,
  step: Step,
  tolerance: number,
): void {
  const { path } = moves;
  const next = path.next(moves, step);
  const shift = workspace.space.distance(stays.at, moves.at);
  if (!next || shift < tolerance / TAPER || Math.abs(next.mark - moves.mark) < 3 * TAPER * tolerance) return;
  const share = (TAPER * tolerance) / Math.abs(next.mark - moves.mark);
  const target = interpolate(moves.at, beside(workspace.space, next.at, moves.at), share);
  cutAt(workspace, edits, path.foot(step > 0 ? next.index - 1 : next.index, target), false);
}

/** Call it once both stations of each weld have been cut. */
export function closeWelds(workspace: Workspace, welds: Weld[], tolerance: number): void {
  const nodeAt = (station: Station): NodeId | undefined =>
    workspace.nodeAt(station.at, workspace.levels.of(station.path.locationOf(station)));
  const moves = new Map<NodeId, NodeId>();
  for (const weld of welds) {
    const [from, to] = [nodeAt(weld.moves), nodeAt(weld.stays)];
    if (from !== undefined && to !== undefined && from !== to) moves.set(from, to);
  }
  moveNodes(workspace, moves, tolerance);
}

const nameOf = (at: Position): string => `${at[0]} ${at[1]}`;

/** Welds are found on the same geometry, so a place goes one way in a round, and none that others go to moves. */
export class WeldClaims {
  private readonly moving = new Map<string, string>();
  private readonly staying = new Set<string>();

  allows({ stays, moves }: Weld): boolean {
    const [from, to] = [nameOf(moves.at), nameOf(stays.at)];
    return from === to || (!this.staying.has(from) && !this.moving.has(to) && (this.moving.get(from) ?? to) === to);
  }

  add({ stays, moves }: Weld): void {
    const [from, to] = [nameOf(moves.at), nameOf(stays.at)];
    if (from !== to) this.moving.set(from, to);
    this.staying.add(to);
  }
}
