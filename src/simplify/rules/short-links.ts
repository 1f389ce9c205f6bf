// Junctions that short streets join become one, at their middle. No node goes further than the tolerance, so a row of
// junctions does not shrink to a point; such a row is taken shortest street first.

import { centroid } from '../../geometry/positions.js';
import type { NodeId } from '../../network/types.js';
import type { Change } from '../../repairs/change.js';
import { changeOf, joinNodes, streetsWithin } from '../edits/junctions.js';
import { type Street, type StreetMap, tipOf } from '../streets/street-map.js';
import { placeAlong } from '../streets/strokes.js';

/** Three ways lead from a junction. A street that is drawn twice is one way. */
function isJunction(map: StreetMap, node: NodeId): boolean {
  if (map.workspace.degree(node) < 3) return false;
  const ways = map
    .armsAt(node)
    .map((arm) => `${tipOf(arm)} ${placeAlong(arm, arm.street.length / 3).map((value) => value.toPrecision(11))}`);
  return new Set(ways).size > 2;
}

/** The groups that the links make, in their order, where a group `mayGrow`. */
function groupsOf(links: Street[], mayGrow: (nodes: NodeId[]) => boolean): NodeId[][] {
  const groups = new Map<NodeId, NodeId[]>();
  for (const { first, last } of links) {
    const [a, b] = [first, last].map((node) => groups.get(node) ?? [node]).sort((p, q) => q.length - p.length);
    if (a === b || !mayGrow([...a, ...b])) continue;
    for (const node of b) a.push(node);
    for (const node of [a[0], ...b]) groups.set(node, a);
  }
  return [...new Set(groups.values())];
}

/** `tolerance` is in the ruler's unit. */
export function joinShortLinks(map: StreetMap, streets: Street[], tolerance: number): Change[] {
  const { workspace, ruler } = map;
  const limit = tolerance * (1 + 1e-9);
  const isPlain = (node: NodeId): boolean => isJunction(map, node) && map.levelsAt(node).size < 2;
  const isLevel = ({ edges }: Street): boolean =>
    edges.every(({ attributes }) => attributes.level === edges[0].attributes.level);
  const links = streets
    .filter((street) => street.length <= limit && street.first !== street.last && !street.fixed)
    .filter((street) => isPlain(street.first) && isPlain(street.last) && isLevel(street))
    .sort((a, b) => Math.fround(a.length) - Math.fround(b.length));
  const middleOf = (nodes: NodeId[]): number[] => {
    const pinned = nodes.filter((node) => map.isPinned(node));
    return centroid(
      workspace.space,
      (pinned.length > 0 ? pinned : nodes).map((node) => workspace.placeOf(node)),
    );
  };
  const spreadOf = (nodes: NodeId[], middle = middleOf(nodes)): number =>
    nodes.reduce((most, node) => Math.max(most, ruler.distance(middle, workspace.placeOf(node))), 0);
  const fits = (nodes: NodeId[]): boolean =>
    nodes.filter((node) => map.isPinned(node)).length < 2 && spreadOf(nodes) <= limit;
  const whole = groupsOf(links, () => true).filter(fits);
  const placed = new Set(whole.flat());
  const parts = groupsOf(
    links.filter(({ first }) => !placed.has(first)),
    fits,
  );
  return [...whole, ...parts].flatMap((nodes) => {
    const [middle, spread] = [middleOf(nodes), spreadOf(nodes)];
    const inner = streetsWithin(map, nodes, middle, tolerance / 2).filter(
      (street) => street.first !== street.last && isLevel(street),
    );
    const removed = joinNodes(map, nodes, middle, inner);
    return removed ? changeOf(map, 'intersection', middle, removed, spread) : [];
  });
}
