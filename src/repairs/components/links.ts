// A network reduced to what decides who can reach whom. The searches that follow directions work on this, so they also
// serve a network that is too large for one graph.

import type { Edge } from '../../network/types.js';
import { ExactSum } from '../../support/exact-sum.js';
import { DisjointSets } from './disjoint-sets.js';

/** Link `i` runs from the node `source[i]` to `target[i]`. Nodes are numbered from 0. */
export interface Links {
  nodes: number;
  source: Int32Array;
  target: Int32Array;
  length: Float64Array;
  /** 1 for a one-way. */
  directed: Uint8Array;
}

/** The links are in the order of `edges`. */
export function linksOf(edges: Edge[], nodes: number): Links {
  const { length: count } = edges;
  const links = {
    nodes,
    source: new Int32Array(count),
    target: new Int32Array(count),
    length: new Float64Array(count),
    directed: new Uint8Array(count),
  };
  edges.forEach(({ source, target, attributes, directed }, link) => {
    links.source[link] = source;
    links.target[link] = target;
    links.length[link] = attributes.length;
    links.directed[link] = Number(directed);
  });
  return links;
}

export function lengthOfLinks({ length }: Links, some: number[]): number {
  return some.reduce((sum, link) => sum.add(length[link]), new ExactSum()).value;
}

/** For each node, the number of its component when links connect both ways. Only the links that `counts` connect. */
export function weakComponents({ nodes, source, target }: Links, counts?: (link: number) => boolean): Int32Array {
  const sets = new DisjointSets(nodes);
  for (let link = 0; link < source.length; link++) if (!counts || counts(link)) sets.join(source[link], target[link]);
  return new Int32Array(nodes).map((_, node) => sets.find(node));
}

/** The nodes that a node leads to are `heads[first[node]]` up to `heads[first[node + 1]]`. */
export function adjacency({ nodes, source, target, directed }: Links): { first: Int32Array; heads: Int32Array } {
  const first = new Int32Array(nodes + 1);
  for (let link = 0; link < source.length; link++) {
    first[source[link]]++;
    if (!directed[link]) first[target[link]]++;
  }
  for (let node = 0; node < nodes; node++) first[node + 1] += first[node];
  const heads = new Int32Array(first[nodes]);
  for (let link = 0; link < source.length; link++) {
    heads[--first[source[link]]] = target[link];
    if (!directed[link]) heads[--first[target[link]]] = source[link];
  }
  return { first, heads };
}
