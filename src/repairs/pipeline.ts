// The order of the repairs. One repair can uncover work for another, so after any change they start again from the top,
// until none finds work. The first pass of each looks at the whole network, and later ones only near what has changed.

import type { FeatureCollection, LineString, Position } from 'geojson';
import { type GivenPoint, readPoints } from '../geojson/points.js';
import { withProfile } from '../network/space-of.js';
import type { Workspace } from '../network/workspace.js';
import { LadderWatch, type Survey } from './alongside/ladder-watch.js';
import { adoptTotals, checkAggregate } from './chains/aggregate.js';
import { findChains } from './chains/chains.js';
import { applyChains, chainRulesOf } from './chains/remove-false-nodes.js';
import { type Change, untilSettled } from './change.js';
import { checkStrong, dropIslands } from './components/remove-islands.js';
import { keepOnce } from './duplicates/keep-once.js';
import { findNearDuplicates } from './duplicates/near-duplicates.js';
import { Parallels } from './duplicates/parallels.js';
import { applyDuplicates, findDuplicates } from './duplicates/remove-duplicates.js';
import { EndStep } from './ends/end-step.js';
import { type Target, targetOf } from './ends/extend-lines.js';
import { touchesAny } from './ends/rays.js';
import { JunctionStep } from './junctions/junction-step.js';
import { applyNearTouches, findNearTouches } from './junctions/near-touches.js';
import type { RepairOptions } from './options.js';
import { keptNodes } from './points/kept.js';
import { type PointsResult, placePoints } from './points/split-at-points.js';
import { disturbanceSince } from './revisit.js';
import { type RepairRules, rulesOf } from './rules.js';
import { trimLeftovers } from './slivers/leftovers.js';
import { dropSpurs } from './slivers/remove-spurs.js';
import { SliverStep } from './slivers/sliver-step.js';

export class Pipeline {
  readonly changes: Change[] = [];
  /** How many edges and changes there had been when false nodes were first looked for. Until then no line grew long. */
  beforeMerging: { edges: number; changes: number } | undefined;
  /** What became of the `points`. */
  placed: Omit<PointsResult, 'changes'> | undefined;
  private readonly points: GivenPoint[] | undefined;
  private readonly workspace: Workspace;
  private readonly options: RepairOptions;
  private readonly rules: RepairRules;
  private readonly junctions: JunctionStep;
  private readonly ends: EndStep;
  private readonly target: Target | undefined;
  private redrawnSeen = 0;
  private changesSeen = 0;

  constructor(workspace: Workspace, given: RepairOptions) {
    const options = withProfile(workspace.network, given);
    checkAggregate(workspace.edges, options.aggregate ?? {});
    checkStrong(options);
    this.workspace = workspace;
    this.options = options;
    this.points = options.points && readPoints(workspace.network, 'points', options.points);
    this.rules = rulesOf(workspace, options);
    this.junctions = new JunctionStep(workspace, {
      crossings: options.crossings === true,
      stretches: this.rules.removeDuplicates,
    });
    this.target = targetOf(workspace, options.target);
    this.ends = new EndStep(workspace, this.rules, this.target, (kind) =>
      this.isOn(kind === 'undershoot' ? 'extendLines' : kind === 'overshoot' ? 'trimOvershoots' : 'snapEnds'),
    );
  }

  /** Returns the lines of the islands, if it was asked to drop any. A part of a network is told which they are, by `drop`. */
  run(drop = dropIslands): FeatureCollection<LineString> | undefined {
    const { workspace, options } = this;
    adoptTotals(workspace, options.aggregate);
    const steps = this.steps();
    untilSettled(steps, this.changes);
    if (options.minLength === undefined && !options.keepLargest) return undefined;
    const { changes, dropped } = drop(workspace, options);
    for (const change of changes) this.changes.push(change);
    // A fault that a switched-off step kept may have gone with its island, and left an end free for another step.
    if (changes.length > 0) untilSettled(steps, this.changes);
    return dropped;
  }

  private steps(): (() => Change[])[] {
    const { workspace, rules, junctions, ends } = this;
    const { tolerance, kept } = rules;
    const thorough = rules.thorough && tolerance > 0;
    const parallels = new Parallels(workspace);
    const ladders = new LadderWatch(workspace, rules, { freeEndsWait: true });
    const nearDuplicates = ({ ladders }: Survey): Change[] =>
      keepOnce(workspace, findNearDuplicates(workspace, ladders, rules), rules, 'near duplicate');
    const slivers = new SliverStep(workspace, rules);
    const table: [isOn: boolean, step: () => Change[]][] = [
      [rules.removeDuplicates, () => applyDuplicates(workspace, findDuplicates(workspace, parallels.find(), rules))],
      [!!this.options.keep?.length, () => this.keepNewNodes()],
      [true, () => this.revisit()],
      [this.isOn('splitAtJunctions'), () => junctions.split()],
      [thorough && this.isOn('mergeNodes'), () => slivers.mergeJunctions()],
      [thorough && rules.removeDuplicates, () => nearDuplicates(ladders.survey())],
      [true, () => ends.mend()],
      [thorough, () => (ladders.admitFreeEnds() && rules.removeDuplicates ? nearDuplicates(ladders.survey()) : [])],
      [true, () => ends.extendToTarget()],
      [rules.trimOvershoots, () => this.trimLeftovers()],
      [thorough && rules.removeSpurs, () => dropSpurs(workspace, tolerance, kept, ({ tip }) => !this.isOnTarget(tip))],
      [
        thorough && this.isOn('splitAtJunctions'),
        () => applyNearTouches(workspace, findNearTouches(workspace, ladders.survey(), rules), tolerance),
      ],
      [true, () => this.placePoints()],
      [true, () => this.removeFalseNodes()],
      [this.isOn('splitAtJunctions'), () => junctions.openPortals()],
      [
        thorough && this.isOn('mergeNodes') && this.isOn('removeFalseNodes'),
        () => slivers.contractLinks(this.isOnTarget),
      ],
    ];
    return table.flatMap(([isOn, step]) => (isOn ? step : []));
  }

  private readonly isOnTarget = (at: Position): boolean => !!this.target && touchesAny(this.workspace, this.target, at);

  private isOn(step: keyof RepairOptions): boolean {
    return this.options[step] !== false;
  }

  /** Changes nothing. It hands the places near what was last redrawn to the steps that must look there again. */
  private revisit(): Change[] {
    const { workspace } = this;
    if (this.redrawnSeen === workspace.redrawn.length) return [];
    const near = disturbanceSince(workspace, this.redrawnSeen, this.rules.tolerance);
    this.redrawnSeen = workspace.redrawn.length;
    this.junctions.revisit(near?.sites);
    this.ends.revisit(near?.dangles);
    return [];
  }

  /** Changes nothing. A position in `keep` may have got its node only now. */
  private keepNewNodes(): Change[] {
    for (const node of keptNodes(this.workspace, this.options.keep)) this.rules.kept.add(node);
    return [];
  }

  private trimLeftovers(): Change[] {
    const { workspace, changes } = this;
    const made = changes.slice(this.changesSeen);
    const trimmed = trimLeftovers(workspace, made, this.rules, this.isOnTarget);
    this.changesSeen = changes.length + trimmed.length;
    return trimmed;
  }

  /** Once, when the lines have settled, and while the nodes that a point may take are still there. */
  private placePoints(): Change[] {
    const { workspace, points, rules } = this;
    if (!points || this.placed) return [];
    const { changes, ...placed } = placePoints(workspace, points, rules.tolerance);
    this.placed = placed;
    for (const node of keptNodes(workspace)) rules.kept.add(node);
    return changes;
  }

  private removeFalseNodes(): Change[] {
    const { workspace, options } = this;
    this.beforeMerging ??= { edges: workspace.edges.length, changes: this.changes.length };
    if (!this.isOn('removeFalseNodes')) return [];
    // Where overlaps are left, twins are split at each vertex that they share.
    const twins = this.rules.thorough && this.rules.removeDuplicates;
    const rules = { ...chainRulesOf(workspace, options), keepsTurns: true, twins };
    return applyChains(workspace, findChains(workspace, workspace.edges, rules), options.aggregate);
  }
}
