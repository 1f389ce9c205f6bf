// The order of the repairs. One repair can uncover work for another, so they run until none finds any. The first pass
// of each looks at the whole network, and later ones only near what has changed since.

import type { FeatureCollection, LineString, Position } from 'geojson';
import type { End, NodeId } from '../network/types.js';
import type { Workspace } from '../network/workspace.js';
import { Barrier } from './barrier.js';
import { checkAggregate } from './chains/aggregate.js';
import { findChains } from './chains/chains.js';
import { applyChains, chainRulesOf } from './chains/remove-false-nodes.js';
import type { Change, ChangeKind } from './change.js';
import { dropIslands } from './components/remove-islands.js';
import { Parallels } from './duplicates/parallels.js';
import { applyDuplicates, findDuplicates } from './duplicates/remove-duplicates.js';
import { applyGaps } from './ends/close-gaps.js';
import { findExtension, type RayRules, type Target, targetOf } from './ends/extend-lines.js';
import { findEndFaults } from './ends/free-ends.js';
import { type Join, joinAll, joinOnce } from './ends/joins.js';
import { touchesAny } from './ends/rays.js';
import { crossingPoints } from './junctions/crossings.js';
import { applyJunctions, findJunctions } from './junctions/junctions.js';
import { splitLifts } from './junctions/lifts.js';
import { touchingVertices } from './junctions/touching.js';
import type { RepairOptions } from './options.js';
import { disturbanceSince } from './revisit.js';

/** Real networks settle in a handful of rounds. This only keeps degenerate geometry from going on for ever. */
const MOST_ROUNDS = 200;

export class Pipeline {
  readonly changes: Change[] = [];
  /** How many edges and changes there had been when false nodes were first looked for. Until then no line grew long. */
  beforeMerging: { edges: number; changes: number } | undefined;
  private readonly workspace: Workspace;
  private readonly options: RepairOptions;
  private readonly rules: RayRules;
  private readonly target: Target | undefined;
  private readonly parallels: Parallels;
  /** The places and the dangles that wait for a look; undefined where all of them do. */
  private sites: Position[] | undefined;
  private dangles: NodeId[] | undefined;
  // How far the steps have got in the workspace's lists.
  private redrawnSeen = 0;
  private edgesCrossed = 0;
  private edgesJudged = 0;
  private stackedSites: Position[] = [];

  constructor(workspace: Workspace, options: RepairOptions) {
    this.workspace = workspace;
    checkAggregate(workspace.edges, options.aggregate ?? {});
    this.options = options;
    this.rules = { tolerance: options.tolerance, barrier: Barrier.of(workspace, options.barrier) };
    this.parallels = new Parallels(workspace);
    this.target = targetOf(workspace, options.target);
  }

  /** Returns the lines of the islands, if it was asked to drop any. A part of a network is told which they are, by `drop`. */
  run(drop = dropIslands): FeatureCollection<LineString> | undefined {
    const { workspace, options } = this;
    this.settle();
    if (options.minLength === undefined && !options.keepLargest) return undefined;
    const { changes, dropped } = drop(workspace, options);
    // A fault that a switched-off step kept may have gone with its island, and left an end free for another step.
    if (this.record(changes)) this.settle();
    return dropped;
  }

  private settle(): void {
    // Portals are judged on settled nodes only: a node that is about to be contracted is no end of a line.
    let portals = true;
    for (let round = 0; round < MOST_ROUNDS; round++) {
      this.removeDuplicates();
      this.revisit();
      const judgedPortals = portals;
      portals = false;
      if (this.splitAtJunctions(judgedPortals) || this.mendEnds() || this.extendToTarget()) continue;
      if (!this.removeFalseNodes() && (judgedPortals || this.stackedSites.length === 0)) return;
      portals = true;
    }
  }

  private record(changes: Change[]): boolean {
    for (const change of changes) this.changes.push(change);
    return changes.length > 0;
  }

  /** Hands the places near what was last redrawn to the steps that must look there again. */
  private revisit(): void {
    const { workspace } = this;
    const mark = this.redrawnSeen;
    this.redrawnSeen = workspace.redrawn.length;
    if (mark === this.redrawnSeen) return;
    const near = disturbanceSince(workspace, mark, this.rules.tolerance);
    this.sites = near && this.sites?.concat(near.sites);
    this.dangles = near && this.dangles?.concat(near.dangles);
  }

  private removeDuplicates(): void {
    const { workspace, options } = this;
    if (options.removeDuplicates === false) return;
    const groups = findDuplicates(workspace, this.parallels.find(), [options.splitOn ?? []].flat());
    this.record(applyDuplicates(workspace, groups));
  }

  private splitAtJunctions(portals: boolean): boolean {
    const { workspace, options } = this;
    if (options.splitAtJunctions === false) return false;
    const crossings = options.crossings === true;
    const lifts = splitLifts(workspace);
    this.sites = this.sites?.concat(lifts.map(({ at }) => at));
    const sites = (this.sites ?? touchingVertices(workspace)).concat(
      crossings ? crossingPoints(workspace, workspace.edgesSince(this.edgesCrossed)) : [],
      portals ? this.stackedSites.splice(0) : [],
    );
    this.sites = [];
    this.edgesCrossed = workspace.edges.length;
    const { junctions, stacked } = findJunctions(workspace, sites, {
      crossings,
      portals,
      stretches: options.removeDuplicates !== false,
    });
    this.stackedSites = this.stackedSites.concat(stacked);
    return this.record(lifts.concat(applyJunctions(workspace, junctions)));
  }

  /** The dangles that are new, that had company last time, or that a redrawn segment has come near. */
  private endsToJudge(): End[] {
    const { workspace } = this;
    const mark = this.edgesJudged;
    this.edgesJudged = workspace.edges.length;
    if (!this.dangles) return workspace.freeEnds();
    const nodes = new Set(this.dangles.filter((node) => workspace.degree(node) === 1));
    for (let i = mark; i < workspace.edges.length; i++) {
      const { source, target } = workspace.edges[i];
      if (workspace.degree(source) === 1) nodes.add(source);
      if (workspace.degree(target) === 1) nodes.add(target);
    }
    return [...nodes].flatMap((node) => workspace.freeEnd(node) ?? []);
  }

  private isOn(kind: ChangeKind): boolean {
    const { extendLines, trimOvershoots, snapEnds } = this.options;
    return (kind === 'undershoot' ? extendLines : kind === 'overshoot' ? trimOvershoots : snapEnds) !== false;
  }

  private mendEnds(): boolean {
    const { workspace, target, rules } = this;
    const before = this.changes.length;
    const ends = this.endsToJudge().filter((end) => !target || !touchesAny(workspace, target, end.at));
    const { gaps, joins, loose } = findEndFaults(workspace, ends, {
      ...rules,
      kept: chainRulesOf(workspace, this.options).kept,
      trims: this.isOn('overshoot'),
      closes: this.options.closeGaps !== false,
    });
    this.dangles = loose.map((end) => end.node);
    if (this.options.closeGaps !== false) this.record(applyGaps(workspace, gaps));
    else for (const gap of gaps) for (const { node } of gap.ends) this.dangles.push(node);
    // A join whose lines a gap has just changed is found again in the next round.
    const holds = ({ kind, end, own, landing }: Join): boolean =>
      this.isOn(kind) &&
      !landing.edge?.dropped &&
      own.every((edge) => !edge.dropped) &&
      workspace.degree(end.node) === 1 &&
      workspace.isOpenTo(landing.at, workspace.levels.ofEnd(end));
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
    this.beforeMerging ??= { edges: workspace.edges.length, changes: this.changes.length };
    if (options.removeFalseNodes === false) return false;

    const chains = findChains(workspace, workspace.edges, { ...chainRulesOf(workspace, options), keepsTurns: true });
    return this.record(applyChains(workspace, chains, options.aggregate));
  }
}
