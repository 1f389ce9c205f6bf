// The two plain edits that the rules share: several nodes become one junction, and a lane goes.

import type { Position } from 'geojson';
import { plan, relocate } from '../../geometry/positions.js';
import { sourcesOf } from '../../network/merge.js';
import type { Edge, NodeId } from '../../network/types.js';
import type { Change, ChangeKind } from '../../repairs/change.js';
import type { Street, StreetMap } from '../streets/street-map.js';
import { tipOf } from '../streets/street-map.js';
import { Rework } from './rework.js';

export function changeOf(map: StreetMap, kind: ChangeKind, at: Position, edges: Edge[], extent?: number): Change {
  const change = { kind, at: plan(at), sources: sourcesOf(edges) };
  return extent === undefined ? change : { ...change, distance: map.ruler.inNetworkUnit(extent, at) };
}

/** Nodes may become one unless two of them must stay, or levels would meet that meet at none of them now. */
function mayJoin(map: StreetMap, nodes: NodeId[]): boolean {
  if (nodes.filter((node) => map.isPinned(node)).length > 1) return false;
  const levels = nodes.map((node) => map.levelsAt(node));
  const all = new Set(levels.flatMap((each) => [...each]));
  return levels.some(({ size }) => size === all.size);
}

export const isPortal = (map: StreetMap, node: NodeId): boolean => map.levelsAt(node).size > 1;

/** The streets among the nodes that go no further from `at` than the nodes are, or than `slack` beyond. */
export function streetsWithin(map: StreetMap, nodes: NodeId[], at: Position, slack: number): Street[] {
  const { ruler, workspace } = map;
  const radius = slack + nodes.reduce((most, node) => Math.max(most, ruler.distance(at, workspace.placeOf(node))), 0);
  const members = new Set(nodes);
  const among = nodes.flatMap((node) => map.armsAt(node).filter((arm) => arm.forward && members.has(tipOf(arm))));
  return among
    .map(({ street }) => street)
    .filter(({ course, fixed }) => !fixed && course.points.every((point) => ruler.distance(at, point) <= radius));
}

/** `at`, with the mean height of the lines that end at the nodes. */
function withHeight({ workspace }: StreetMap, nodes: NodeId[], at: Position): Position {
  const heights = nodes
    .flatMap((node) => workspace.endsAt(node).flatMap((end) => end.at.slice(2, 3)))
    .sort((a, b) => a - b);
  return heights.length === 0 ? plan(at) : [at[0], at[1], heights.reduce((sum, z) => sum + z) / heights.length];
}

/** Makes one junction of the nodes, at `wanted` or at the one that must stay. The streets in `inner` go. */
export function joinNodes(map: StreetMap, nodes: NodeId[], wanted: Position, inner: Street[]): Edge[] | undefined {
  const { workspace } = map;
  const going = new Set(inner);
  const staying = nodes.flatMap((node) => map.armsAt(node)).filter(({ street }) => !going.has(street));
  // A component that is nothing but a ring must not vanish.
  if (staying.length === 0 || inner.some(({ fixed }) => fixed) || !mayJoin(map, nodes)) return undefined;
  const pinned = nodes.find((node) => map.isPinned(node));
  const at =
    pinned === undefined
      ? withHeight(map, nodes, wanted)
      : relocate(workspace.space, withHeight(map, [pinned], wanted), workspace.placeOf(pinned));
  const rework = new Rework(map);
  rework.join(nodes, at);
  for (const { edges } of going) rework.remove(edges);
  rework.apply();
  return [...rework.removed];
}

export function removeLane(map: StreetMap, lane: Street, kind: ChangeKind = 'slip lane', isAbsorbed = false): Change {
  const rework = new Rework(map);
  rework.remove(lane.edges, isAbsorbed);
  rework.apply();
  return changeOf(map, kind, lane.course.at(lane.length / 2), lane.edges, lane.length);
}
