// The order of the repairs. One repair can uncover work for another, so they run until none finds any. The first pass
// of each looks at the whole network, and later ones only near what has changed since.

import type { Position } from 'geojson';
import type { End, NodeId } from '../network/types.js';
import type { Workspace } from '../network/workspace.js';
import { Barrier } from './barrier.js';
import { findChains } from './chains.js';
import type { Change, ChangeKind } from './change.js';
import { applyGaps } from './close-gaps.js';
import { crossingPoints } from './crossings.js';
import { findExtension, type RayRules, type Target, targetOf } from './extend-lines.js';
import { findEndFaults } from './free-ends.js';
import { type Join, joinAll, joinOnce } from './joins.js';
import { applyJunctions, findJunctions } from './junctions.js';
import { touchesAny } from './rays.js';
import { applyDuplicates, findDuplicates, withParallels } from './remove-duplicates.js';
import { applyChains, chainRulesOf } from './remove-false-nodes.js';
import type { RepairOptions } from './repair.js';
import { addDanglesNearRedrawn, verticesOnRedrawn } from './revisit.js';
import { touchingVertices } from './touching.js';

/** Real networks settle in a handful of rounds. This only keeps degenerate geometry from going on for ever. */
const MOST_ROUNDS = 200;

/** How far a step has got in the workspace's lists of edges and of redrawn segments. */
interface Mark {
  edges: number;
  redrawn: number;
}

export class Pipeline {
  readonly changes: Change[] = [];
  private readonly workspace: Workspace;
  private readonly options: RepairOptions;
  private readonly rules: RayRules;
  private readonly target: Target | undefined;
  private readonly marks = new Map<string, Mark>();
  private looseNodes: NodeId[] = [];
  private stackedSites: Position[] = [];

  constructor(workspace: Workspace, options: RepairOptions) {
    this.workspace = workspace;
    this.options = options;
    this.rules = { tolerance: options.tolerance, barrier: Barrier.of(workspace, options.barrier) };
    this.target = targetOf(workspace, options.target);
  }

  run(): void {
    // Portals are judged on settled nodes only: a node that is about to be contracted is no end of a line.
    let portals = true;
    for (let round = 0; round < MOST_ROUNDS; round++) {
      this.removeDuplicates();
      const judgedPortals = portals;
      portals = false;
      if (this.splitAtJunctions(judgedPortals) || this.mendEnds() || this.extendToTarget()) continue;
      if (!this.removeFalseNodes() && (judgedPortals || this.stackedSites.length === 0)) return;
      portals = true;
    }
  }

  /** Where a step left off, or undefined on its first pass. */
  private advance(step: string): Mark | undefined {
    const mark = this.marks.get(step);
    this.marks.set(step, { edges: this.workspace.edges.length, redrawn: this.workspace.redrawn.length });
    return mark;
  }

  private record(changes: Change[]): boolean {
    for (const change of changes) this.changes.push(change);
    return changes.length > 0;
  }

  private removeDuplicates(): void {
    const { workspace, options } = this;
    if (options.removeDuplicates === false) return;
    const mark = this.advance('duplicates');
    const edges = mark ? withParallels(workspace, workspace.edgesSince(mark.edges)) : workspace.edgesSince(0);
    this.record(applyDuplicates(workspace, findDuplicates(workspace.space, edges, [options.splitOn ?? []].flat())));
  }

  private splitAtJunctions(portals: boolean): boolean {
    const { workspace, options } = this;
    if (options.splitAtJunctions === false) return false;
    const mark = this.advance('junctions');
    const crossings = options.crossings === true;
    const sites = (mark ? verticesOnRedrawn(workspace, mark.redrawn) : touchingVertices(workspace)).concat(
      crossings ? crossingPoints(workspace, workspace.edgesSince(mark?.edges ?? 0)) : [],
      portals ? this.stackedSites.splice(0) : [],
    );
    const { junctions, stacked } = findJunctions(workspace, sites, {
      crossings,
      portals,
      stretches: options.removeDuplicates !== false,
    });
    this.stackedSites = this.stackedSites.concat(stacked);
    return this.record(applyJunctions(workspace, junctions));
  }

  /** The dangles that are new, that had company last time, or that a redrawn segment has come near. */
  private endsToJudge(): End[] {
    const { workspace } = this;
    const mark = this.advance('ends');
    if (!mark) return workspace.freeEnds();
    const nodes = new Set(this.looseNodes);
    if (!addDanglesNearRedrawn(workspace, mark.redrawn, this.rules.tolerance, nodes)) return workspace.freeEnds();
    for (const { source, target } of workspace.edgesSince(mark.edges)) {
      if (workspace.degree(source) === 1) nodes.add(source);
      if (workspace.degree(target) === 1) nodes.add(target);
    }
    return [...nodes].filter((node) => workspace.degree(node) === 1).map((node) => workspace.freeEnd(node) as End);
  }

  private isOn(kind: ChangeKind): boolean {
    const { extendLines, trimOvershoots, snapEnds } = this.options;
    return (kind === 'undershoot' ? extendLines : kind === 'overshoot' ? trimOvershoots : snapEnds) !== false;
  }

  private mendEnds(): boolean {
    const { workspace, target, rules } = this;
    const before = this.changes.length;
    const ends = this.endsToJudge().filter((end) => !target || !touchesAny(workspace, target, end.at));
    const { gaps, joins, loose } = findEndFaults(workspace, ends, rules);
    this.looseNodes = loose.map((end) => end.node);
    if (this.options.closeGaps !== false) this.record(applyGaps(workspace, gaps));
    // A join whose lines a gap has just changed is found again in the next round.
    const holds = ({ kind, end, own, landing }: Join): boolean =>
      this.isOn(kind) &&
      !landing.edge?.dropped &&
      own.every((edge) => !edge.dropped) &&
      workspace.degree(end.node) === 1;
    joinOnce(workspace, joins.filter(holds), { tolerance: rules.tolerance, gather: true }, this.changes);
    return this.changes.length > before;
  }

  private extendToTarget(): boolean {
    const { workspace, target, rules } = this;
    if (!target || !this.isOn('undershoot')) return false;
    return this.record(joinAll(workspace, rules, (end) => findExtension(workspace, end, rules, target)));
  }

  private removeFalseNodes(): boolean {
    const { workspace, options } = this;
    if (options.removeFalseNodes === false) return false;
    const keepsTurns = options.splitAtJunctions !== false && options.removeDuplicates !== false;
    const chains = findChains(workspace, workspace.edges, { ...chainRulesOf(workspace, options), keepsTurns });
    return this.record(applyChains(workspace, chains, options.aggregate));
  }
}
