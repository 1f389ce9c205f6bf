// Finds the lines that are drawn against the flow.

import type { Position } from 'geojson';
import { beside, comparePositions, interpolate, plan } from '../../geometry/positions.js';
import type { Space } from '../../geometry/space.js';
import { compareInputOrder, sourcesOf } from '../../network/merge.js';
import type { Edge, NodeId } from '../../network/types.js';
import type { Workspace } from '../../network/workspace.js';
import type { Change } from '../change.js';
import { linksOf } from '../components/links.js';
import { againstFlow } from './against-flow.js';

function compareCourses({ coordinates: a }: Edge, { coordinates: b }: Edge): number {
  for (let i = 0; i < a.length && i < b.length; i++) {
    const order = comparePositions(a[i], b[i]);
    if (order !== 0) return order;
  }
  return a.length - b.length;
}

/** In a network without directions, each line flows as it is drawn. Among one-ways, a two-way line suits any flow. */
export function findReversed(workspace: Workspace, outlets: NodeId[] = []): Edge[] {
  // Ties go to the lower numbers, so lines and nodes are numbered by their places and not by the order of the features.
  const edges = workspace
    .edgesSince(0)
    .sort((a, b) => compareCourses(a, b) || compareInputOrder(a.attributes, b.attributes));
  const links = linksOf(edges, workspace.nodeKeys.length);
  if (workspace.network.type === 'undirected') links.directed.fill(1);
  const numbers = new Int32Array(links.nodes).fill(-1);
  let count = 0;
  const numberOf = (node: NodeId): number => {
    if (numbers[node] < 0) numbers[node] = count++;
    return numbers[node];
  };
  const renumbered = { ...links, source: links.source.map(numberOf), target: links.target.map(numberOf) };
  return againstFlow(renumbered, outlets.map(numberOf)).map((link) => edges[link]);
}

function halfway(space: Space, { coordinates: line, attributes }: Edge): Position {
  let left = attributes.length / 2;
  for (let i = 1; i < line.length; i++) {
    const step = space.distance(line[i - 1], line[i]);
    if (left < step) return plan(interpolate(line[i - 1], beside(space, line[i], line[i - 1]), left / step));
    left -= step;
  }
  return plan(line[0]);
}

export function reversedChange(space: Space, edge: Edge): Change {
  return {
    kind: 'reversed',
    at: halfway(space, edge),
    sources: sourcesOf([edge]),
    distance: edge.attributes.length,
  };
}
