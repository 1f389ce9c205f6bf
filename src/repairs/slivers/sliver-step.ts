// The steps of `repair` that merge nodes. They leave free ends to the rules for free ends, and false nodes to those for
// touches, which know a bridge when they see one.

import type { Position } from 'geojson';
import { isLift } from '../../network/levels.js';
import { NetworkDistances } from '../../network/network-distances.js';
import type { NodeId } from '../../network/types.js';
import type { Workspace } from '../../network/workspace.js';
import { countArms, HUB, isPinned } from '../alongside/arms.js';
import type { Change } from '../change.js';
import type { RepairRules } from '../rules.js';
import { NodeMerger } from './merge-nodes.js';

export class SliverStep {
  private readonly workspace: Workspace;
  private readonly rules: RepairRules;
  private readonly merger: NodeMerger;

  constructor(workspace: Workspace, rules: RepairRules) {
    this.workspace = workspace;
    this.rules = rules;
    this.merger = new NodeMerger(workspace, rules);
  }

  mergeJunctions(): Change[] {
    const { workspace, rules } = this;
    const changes = this.merger.mergeNew((node) => {
      const degree = workspace.degree(node);
      if (degree === 0) return false;
      if (isPinned(workspace, node, rules.kept)) return true;
      const arms = countArms(workspace, node);
      // The dead end of a street that is drawn once each way is no free end to the other steps.
      return arms > 2 || (arms === 1 && degree > 1 && rules.closeGaps);
    });
    return changes.concat(this.mergeIntoHubs());
  }

  /** The rules for touches give up among so many lines, and a false node there lies on one or another by chance. */
  private mergeIntoHubs(): Change[] {
    const { workspace } = this;
    const hubs = new Set(workspace.nodesOfDegree(HUB + 1));
    if (hubs.size === 0) return [];
    return this.merger.merge([...hubs], {
      takesPart: (node) => hubs.has(node) || workspace.degree(node) === 2,
      allows: (node, leader) => hubs.has(leader) && !hubs.has(node),
    }).changes;
  }

  /** The tiny lines that are left between false nodes which had to stay. A tip that `isHeld` keeps its line. */
  contractLinks(isHeld: (tip: Position) => boolean): Change[] {
    const { workspace } = this;
    const { tolerance } = this.rules;
    const nodes = new Set<NodeId>();
    for (const edge of workspace.edges)
      if (!edge.dropped && edge.attributes.length <= tolerance && !isLift(edge))
        nodes.add(edge.source).add(edge.target);
    for (const node of nodes)
      if (countArms(workspace, node) === 1 && (!this.rules.removeSpurs || isHeld(workspace.placeOf(node))))
        nodes.delete(node);
    if (nodes.size === 0) return [];
    return this.merger.merge([...nodes], {
      takesPart: (node) => nodes.has(node),
      allows: (a, b) => new NetworkDistances(workspace, a, tolerance).toNode(b) < Infinity,
    }).changes;
  }
}
