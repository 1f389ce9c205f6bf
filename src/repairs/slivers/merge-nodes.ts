import type { Position } from 'geojson';
import type { GeoJSONInput } from '../../geojson/from-geojson.js';
import { plan } from '../../geometry/positions.js';
import { sourcesOf } from '../../network/merge.js';
import { dropSlivers } from '../../network/pieces.js';
import type { Edge, Network, NodeId } from '../../network/types.js';
import { Workspace } from '../../network/workspace.js';
import { PointIndex } from '../../spatial/point-index.js';
import { aTolerance, checkOptions, type Rules, someGeoJSON } from '../../support/options.js';
import { moveNodes } from '../alongside/move-nodes.js';
import { FALSE_NODE_RULES } from '../chains/remove-false-nodes.js';
import { type Change, compareChanges, type Result, untilSettled } from '../change.js';
import { type RepairRules, rulesOf } from '../rules.js';
import { findNearNodes, type NodeSearch } from './near-nodes.js';
import { isTinyLoop } from './tiny-lines.js';

export interface MergeNodesOptions {
  /** The furthest that a node may move: metres on longitude and latitude, otherwise the unit of the coordinates. */
  tolerance: number;
  /** Lines and polygons that no node may cross or enter. */
  barrier?: GeoJSONInput;
  /** The positions of nodes that must stay. Others may come to them. */
  keep?: readonly Position[];
}

const RULES: Rules<MergeNodesOptions> = { tolerance: aTolerance, barrier: someGeoJSON, keep: FALSE_NODE_RULES.keep };

/** Merges near nodes, and drops tiny loops. Each call looks only at what is new, or was crowded at the last. */
export class NodeMerger {
  private readonly workspace: Workspace;
  private readonly rules: RepairRules;
  private readonly index: PointIndex;
  private crowded: NodeId[] = [];
  /** A tiny loop stays while it is on its own, and a line may yet come to it. */
  private loops: Edge[] = [];
  private degrees: number[] = [];
  private edgesSeen = 0;

  constructor(workspace: Workspace, rules: RepairRules) {
    this.workspace = workspace;
    this.rules = rules;
    this.index = new PointIndex(workspace.space);
  }

  /** Among the nodes that take part. */
  mergeNew(takesPart: (node: NodeId) => boolean): Change[] {
    const { workspace, rules } = this;
    const edges = workspace.edgesSince(this.edgesSeen);
    this.edgesSeen = workspace.edges.length;
    const seeds = new Set(this.crowded);
    for (const { source, target } of edges) seeds.add(source).add(target);
    // A node that has lost a line may have become a tip.
    for (let node = 0; node < this.degrees.length; node++)
      if (this.degrees[node] !== workspace.degree(node)) seeds.add(node);
    this.degrees = workspace.nodeKeys.map((_key, node) => workspace.degree(node));
    this.loops = this.loops.concat(edges).filter((edge) => !edge.dropped && edge.source === edge.target);
    const loops = this.loops.filter((edge) => isTinyLoop(workspace, edge, rules.tolerance));
    const dropped = loops.map((edge): Change => {
      const at = plan(edge.coordinates[0]);
      const distance = edge.coordinates.reduce(
        (most, vertex) => Math.max(most, workspace.space.distance(at, vertex)),
        0,
      );
      return { kind: 'near nodes', at, sources: sourcesOf([edge]), distance };
    });
    dropSlivers(workspace, loops);
    const { changes, crowded } = this.merge([...seeds], { takesPart });
    this.crowded = crowded;
    return dropped.concat(changes);
  }

  merge(seeds: NodeId[], search: Omit<NodeSearch, 'index'>): { changes: Change[]; crowded: NodeId[] } {
    const { workspace, rules, index } = this;
    const { nodeAttributes, space } = workspace;
    index.add(nodeAttributes.length - index.size, (points, node) =>
      points.add(nodeAttributes[node].x, nodeAttributes[node].y),
    );
    const { groups, crowded } = findNearNodes(workspace, seeds, rules, { ...search, index });
    const moves = new Map<NodeId, NodeId>();
    const changes = groups.map(({ leader, followers }): Change => {
      const at = workspace.placeOf(leader);
      for (const node of followers) moves.set(node, leader);
      const distance = followers.reduce((most, node) => Math.max(most, space.distance(at, workspace.placeOf(node))), 0);
      const sources = sourcesOf([leader, ...followers].flatMap((node) => workspace.edgesAt(node)));
      return { kind: 'near nodes', at, sources, distance };
    });
    moveNodes(workspace, moves, rules.tolerance);
    return { changes, crowded };
  }
}

/** Makes one node of those within the tolerance of each other, and drops the tiny links and loops among them. */
export function mergeNodes(network: Network, options: MergeNodesOptions): Result {
  checkOptions('mergeNodes', options, RULES);
  const workspace = new Workspace(network);
  const merger = new NodeMerger(workspace, rulesOf(workspace, options));
  return { changes: untilSettled([() => merger.mergeNew((node) => workspace.degree(node) > 0)]).sort(compareChanges) };
}
