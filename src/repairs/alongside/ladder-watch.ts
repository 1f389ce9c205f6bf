// Keeps track of all the ladders of a network while it is being edited. After the first pass it looks only where it
// found one on a path that has changed, and near what has been drawn since.

import type { Position } from 'geojson';
import { PointTable } from '../../geometry/point-table.js';
import { inclusive } from '../../geometry/positions.js';
import { closestPoint } from '../../geometry/segments.js';
import type { NodeId } from '../../network/types.js';
import type { Workspace } from '../../network/workspace.js';
import { touchingVertices } from '../junctions/touching.js';
import { aroundRedrawn } from '../revisit.js';
import type { RepairRules } from '../rules.js';
import { type Ladder, laddersFrom } from './ladders.js';
import { Paths } from './paths.js';
import { compareRungs, type Rung, RungFinder, type Sighting } from './rungs.js';

export interface Survey {
  paths: Paths;
  ladders: Ladder[];
}

export class LadderWatch {
  private readonly workspace: Workspace;
  private readonly rules: RepairRules;
  private last: Survey | undefined;
  /** The sites that had more than their own line at the last survey. */
  private found: Sighting[] = [];
  private readonly grown = new WeakMap<Rung, Ladder>();
  private admitted: Position[] = [];
  // How far the workspace had got at the last survey.
  private seen = { edges: 0, size: 0, nodes: 0, redrawn: 0 };
  /** Most free ends are near a line only until they are mended. Where that is going to happen, they can wait for it. */
  private waiting: Set<NodeId> | undefined;

  constructor(workspace: Workspace, rules: RepairRules, { freeEndsWait = false } = {}) {
    this.workspace = workspace;
    this.rules = rules;
    if (freeEndsWait) this.waiting = new Set();
  }

  /** From now on, free ends are looked at too. Says whether that is news. */
  admitFreeEnds(): boolean {
    const { workspace, waiting } = this;
    if (!waiting) return false;
    // An end that has gone may have hidden a vertex of another level.
    for (const node of waiting)
      if (workspace.degree(node) > 0 || workspace.hasLevels) this.admitted.push(workspace.placeOf(node));
    this.waiting = undefined;
    this.seen.edges = -1;
    return true;
  }

  survey(): Survey {
    const { workspace, rules, last, seen } = this;
    const { edges, network, nodeKeys, redrawn } = workspace;
    if (last && seen.edges === edges.length && seen.size === network.size) return last;
    const disturbed = last && this.disturbedSites();
    if (!disturbed) this.found = [];
    const paths = new Paths(workspace, rules.kept, last?.paths);
    const finder = new RungFinder(workspace, paths, rules.tolerance);
    const known = new PointTable();
    const isDue = (at: Position): boolean => known.size === known.add(at[0], at[1]) && !this.waits(at);
    const fresh = (disturbed ?? touchingVertices(workspace, rules.tolerance))
      .filter(isDue)
      .map((site) => finder.at(site));
    const old = this.found
      .filter(({ site }) => isDue(site))
      .map((each) => (each.paths.every((path) => paths.isCurrent(path)) ? each : finder.at(each.site)));
    this.found = fresh.concat(old).filter((each) => each.paths.length > 1);
    this.admitted = [];
    this.seen = { edges: edges.length, size: network.size, nodes: nodeKeys.length, redrawn: redrawn.length };
    // Free ends come last, so the other ladders are the same whether those wait or not.
    const [others, atFreeEnds]: Rung[][] = [[], []];
    for (const { site, rungs } of this.found) (this.dangleAt(site) === undefined ? others : atFreeEnds).push(...rungs);
    const seeds = others.sort(compareRungs).concat(atFreeEnds.sort(compareRungs));
    this.last = { paths, ladders: laddersFrom(workspace.space, seeds, rules.tolerance, this.grown) };
    return this.last;
  }

  private dangleAt(site: Position): NodeId | undefined {
    const node = this.workspace.nodeAt(site);
    return node !== undefined && this.workspace.degree(node) === 1 ? node : undefined;
  }

  private waits(site: Position): boolean {
    const node = this.waiting && this.dangleAt(site);
    if (node !== undefined) this.waiting?.add(node);
    return node !== undefined;
  }

  private disturbedSites(): Position[] | undefined {
    const { workspace, seen } = this;
    const { space } = workspace;
    const { tolerance } = this.rules;
    const sites = this.admitted;
    // A new node may have cut a ladder in two.
    for (let node = seen.nodes; node < workspace.nodeKeys.length; node++)
      if (workspace.degree(node) > 0) sites.push(workspace.placeOf(node));
    const isComplete = aroundRedrawn(workspace, seen.redrawn, tolerance, (from, to) => {
      const reach = inclusive(space, tolerance, from) * 1.01;
      const note = (vertex: Position): void => {
        if (space.distance(vertex, closestPoint(space, from, to, vertex)) <= reach) sites.push(vertex);
      };
      return (_edge, _index, a, b) => {
        note(a);
        note(b);
      };
    });
    return isComplete ? sites : undefined;
  }
}
