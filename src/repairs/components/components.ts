// The components of a workspace, weak and strong, in an order that owes nothing to the order of the features.

import type { Position } from 'geojson';
import { forEachConnectedComponent } from 'graphology-components';
import { compareDistances, comparePositions, plan } from '../../geometry/positions.js';
import type { Edge, NodeId } from '../../network/types.js';
import type { Workspace } from '../../network/workspace.js';
import { ExactSum } from '../../support/exact-sum.js';
import { linksOf } from './links.js';
import { type Core, findCores, findTraps } from './traps.js';

export interface Component {
  edges: Edge[];
  length: number;
  /** Its lowest node. */
  at: Position;
}

/** Lines outside the cores. Where they hang on a core, `at` is the lowest node at which they do. */
export interface Outlier extends Component {
  canEnter: boolean;
  canLeave: boolean;
}

function lowestNode(edges: Edge[]): Position {
  let lowest = [Infinity, Infinity];
  for (const { coordinates } of edges) {
    for (const at of [coordinates[0], coordinates[coordinates.length - 1]]) {
      if (comparePositions(at, lowest) < 0) lowest = plan(at);
    }
  }
  return lowest;
}

export function longestFirst(a: Omit<Component, 'edges'>, b: Omit<Component, 'edges'>): number {
  return compareDistances(b.length, a.length) || comparePositions(a.at, b.at);
}

/** The components that have lines, the longest first. One-ways connect in both directions here. */
export function findComponents(workspace: Workspace): Component[] {
  const groups: Edge[][] = [];
  const groupOf = new Map<NodeId, Edge[]>();
  forEachConnectedComponent(workspace.network, (nodes) => {
    const edges: Edge[] = [];
    for (const node of nodes) groupOf.set(workspace.nodeOfKey(node), edges);
    groups.push(edges);
  });
  for (const edge of workspace.edgesSince(0)) groupOf.get(edge.source)?.push(edge);
  return groups
    .filter((edges) => edges.length > 0)
    .map((edges) => ({
      edges,
      length: edges.reduce((sum, { attributes }) => sum.add(attributes.length), new ExactSum()).value,
      at: lowestNode(edges),
    }))
    .sort(longestFirst);
}

/** What lies outside the strong components that `choose` picks. It gets them, and this returns, the longest first. */
export function findOutliers(workspace: Workspace, choose: (cores: Core[]) => Core[]): Outlier[] {
  const all = workspace.edgesSince(0);
  const links = linksOf(all, workspace.nodeKeys.length);
  const located = <Group extends { links: number[] }>(group: Group): Group & { edges: Edge[]; at: Position } => {
    const edges = group.links.map((link) => all[link]);
    return { ...group, edges, at: lowestNode(edges) };
  };
  return findTraps(links, choose(findCores(links).map(located).sort(longestFirst)))
    .map(located)
    .map(({ edges, length, at, entries, exits }) => ({
      edges,
      length,
      at:
        entries
          .concat(exits)
          .map((node) => workspace.placeOf(node))
          .sort(comparePositions)[0] ?? at,
      canEnter: entries.length > 0,
      canLeave: exits.length > 0,
    }))
    .sort(longestFirst);
}
