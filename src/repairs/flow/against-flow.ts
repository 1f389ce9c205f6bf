// The least length to turn so that every node can reach an outlet. Each link is two arcs: along it for nothing, and
// against it for its length. The cheapest tree of arcs that leads every node to the outlet then names the links to turn,
// and the links outside that tree, such as the second arm of a braid, stay as they are.
//
// The tree is found by Edmonds' algorithm in Tarjan's form. Each node takes its cheapest way out and pays for it. Where
// those ways run in a circle, the circle becomes a group that does the same, until a component is one group:
//
//     a --> b <-- c --> d         b pays to go to c, and d to go to c, so each of them ends up in a group with c.
//
// An outlet needs no way out, and neither do the groups that it is in. So the best outlet is the one whose groups paid
// most, and one pass prices them all.

import { DisjointSets } from '../components/disjoint-sets.js';
import type { Links } from '../components/links.js';
import { ArcHeaps } from './arc-heaps.js';

/** Lengths count in whole steps of this share of the longest, so that their sums are exact in any order. */
const STEP = 2 ** -28;

/** Arc `2 * link` runs along the link, and `2 * link + 1` against it. */
const tailOf = ({ source, target }: Links, arc: number): number => (arc & 1 ? target : source)[arc >> 1];

/** The nodes, and after them the groups in the order in which they formed. */
interface Groups {
  count: number;
  parent: Int32Array;
  wayOut: Int32Array;
  paid: Float64Array;
}

function contract(links: Links): Groups {
  const { nodes, length, directed } = links;
  const heaps = new ArcHeaps(2 * length.length);
  const arcsOut = new Int32Array(2 * nodes).fill(-1);
  const step = STEP * length.reduce((a, b) => Math.max(a, b), 0) || 1;
  for (let arc = 0; arc < 2 * length.length; arc++) {
    if (arc & 1 && directed[arc >> 1]) heaps.cost[arc] = Math.max(1, Math.round(length[arc >> 1] / step));
    arcsOut[tailOf(links, arc)] = heaps.meld(arcsOut[tailOf(links, arc)], arc);
  }

  const parent = new Int32Array(2 * nodes).fill(-1);
  const wayOut = new Int32Array(2 * nodes).fill(-1);
  const paid = new Float64Array(2 * nodes);
  const outermost = new DisjointSets(2 * nodes);
  const headOf = (arc: number): number => outermost.find(tailOf(links, arc ^ 1));
  let count = nodes;
  // Every link can be taken both ways, so a walk ends only when it has swallowed its whole component.
  for (let start = 0; start < nodes; start++) {
    if (wayOut[start] >= 0) continue;
    for (let group = start; ; ) {
      while (arcsOut[group] >= 0 && headOf(arcsOut[group]) === group) arcsOut[group] = heaps.withoutTop(arcsOut[group]);
      const arc = arcsOut[group];
      if (arc < 0) break;
      wayOut[group] = arc;
      paid[group] = heaps.cost[arc];
      heaps.discount(arc, paid[group]);
      group = headOf(arc);
      if (wayOut[group] < 0) continue;
      const circle = count++;
      for (; group !== circle; group = headOf(wayOut[group])) {
        parent[group] = circle;
        outermost.join(group, circle);
        arcsOut[circle] = heaps.meld(arcsOut[circle], arcsOut[group]);
      }
      group = circle;
    }
  }
  return { count, parent, wayOut, paid };
}

/** For each component, the node of the highest rank that needs the least turning. */
function bestOutlets({ count, parent, paid }: Groups, rank: Uint8Array): number[] {
  const saved = paid.slice();
  const component = new Int32Array(count);
  for (let group = count - 1; group >= 0; group--) {
    component[group] = parent[group] < 0 ? group : component[parent[group]];
    if (parent[group] >= 0) saved[group] += saved[parent[group]];
  }
  const best = new Int32Array(count).fill(-1);
  for (let node = 0; node < rank.length; node++) {
    const rival = best[component[node]];
    if (parent[node] < 0) continue;
    if (rival < 0 || (rank[node] - rank[rival] || saved[node] - saved[rival]) > 0) best[component[node]] = node;
  }
  return Array.from(best.filter((node) => node >= 0));
}

/**
 * The links to turn, ascending. A component that has none of the `outlets` drains to the free end that needs the least,
 * or to any node if it has no free end. Ties go to the lower numbers.
 */
export function againstFlow(given: Links, outlets: number[] = []): number[] {
  const degree = new Int32Array(given.nodes);
  for (const ends of [given.source, given.target]) for (const node of ends) degree[node]++;
  const rank = new Uint8Array(given.nodes).map((_, node) => Number(degree[node] === 1));
  // The outlets count as one node, the sea.
  const sea = outlets.reduce((a, b) => Math.min(a, b), Infinity);
  for (const node of outlets) rank[node] = 2;
  const drained = (ends: Int32Array): Int32Array => ends.map((node) => (rank[node] === 2 ? sea : node));
  const links = { ...given, source: drained(given.source), target: drained(given.target) };

  const groups = contract(links);
  const { parent, wayOut } = groups;
  // A group's way out also serves the node that it starts at, and the groups between the two.
  const served = new Uint8Array(groups.count);
  const serve = (node: number): void => {
    for (let group = node; group >= 0 && !served[group]; group = parent[group]) served[group] = 1;
  };
  bestOutlets(groups, rank).forEach(serve);
  const turned: number[] = [];
  for (let group = groups.count - 1; group >= 0; group--) {
    const arc = wayOut[group];
    if (served[group] || arc < 0) continue;
    serve(tailOf(links, arc));
    if (arc & 1 && links.directed[arc >> 1]) turned.push(arc >> 1);
  }
  return turned.sort((a, b) => a - b);
}
