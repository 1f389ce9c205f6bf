// The step of `repair` that mends free ends, with the ends that still wait for a look.

import type { End, NodeId } from '../../network/types.js';
import type { Workspace } from '../../network/workspace.js';
import type { Change, ChangeKind } from '../change.js';
import { keepOnce } from '../duplicates/keep-once.js';
import type { RepairRules } from '../rules.js';
import { applyGaps } from './close-gaps.js';
import { findExtension, type Target } from './extend-lines.js';
import { findEndFaults } from './free-ends.js';
import { fromFixedEnd, type Join, joinAll, joinOnce } from './joins.js';
import { touchesAny } from './rays.js';

export class EndStep {
  private readonly workspace: Workspace;
  private readonly rules: RepairRules;
  private readonly target: Target | undefined;
  private readonly isOn: (kind: ChangeKind) => boolean;
  /** Undefined stands for all dangles. */
  private dangles: NodeId[] | undefined;
  private isFree = new Uint8Array();
  private edgesSeen = 0;

  constructor(
    workspace: Workspace,
    rules: RepairRules,
    target: Target | undefined,
    isOn: (kind: ChangeKind) => boolean,
  ) {
    this.workspace = workspace;
    this.rules = rules;
    this.target = target;
    this.isOn = isOn;
  }

  revisit(dangles: NodeId[] | undefined): void {
    this.dangles = dangles && this.dangles?.concat(dangles);
  }

  mend(): Change[] {
    const { workspace, target, rules } = this;
    const ends = this.waiting().filter((end) => !target || !touchesAny(workspace, target, end.at));
    const { copies, gaps, joins, loose } = findEndFaults(workspace, ends, rules);
    this.dangles = loose.map((end) => end.node);
    const changes = rules.closeGaps ? applyGaps(workspace, gaps) : [];
    // A join whose lines a gap has just changed is found again in the next round.
    const holds = ({ kind, end, own, landing }: Join): boolean =>
      this.isOn(kind) &&
      !landing.edge?.dropped &&
      own.every((edge) => !edge.dropped) &&
      workspace.degree(end.node) === 1 &&
      workspace.isOpenTo(landing.at, workspace.levels.ofEnd(end));
    joinOnce(workspace, joins.filter(holds), { tolerance: rules.tolerance, gather: true }, changes);
    if (changes.length > 0 || copies.length === 0) return changes;
    return keepOnce(workspace, copies, rules, rules.thorough ? 'near duplicate' : 'duplicate');
  }

  extendToTarget(): Change[] {
    const { workspace, target, rules } = this;
    if (!target || !this.isOn('undershoot')) return [];
    return joinAll(workspace, rules, (end) => {
      const join = findExtension(workspace, end, rules, target);
      return join && rules.kept.has(end.node) ? fromFixedEnd(join) : join;
    });
  }

  /** The dangles that are new or on a new line, that had something near them last time, or that a redrawn segment has come near. */
  private waiting(): End[] {
    const { workspace } = this;
    const mark = this.edgesSeen;
    this.edgesSeen = workspace.edges.length;
    const wasFree = this.isFree;
    this.isFree = new Uint8Array(workspace.nodeKeys.length);
    const nodes = new Set(this.dangles);
    for (let node = 0; node < this.isFree.length; node++) {
      if (workspace.degree(node) !== 1) continue;
      this.isFree[node] = 1;
      if (!this.dangles || !wasFree[node]) nodes.add(node);
    }
    for (let i = this.dangles ? mark : Infinity; i < workspace.edges.length; i++) {
      const { source, target } = workspace.edges[i];
      if (workspace.degree(source) === 1) nodes.add(source);
      if (workspace.degree(target) === 1) nodes.add(target);
    }
    return [...nodes].flatMap((node) => workspace.freeEnd(node) ?? []);
  }
}
