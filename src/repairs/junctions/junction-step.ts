// The step of `repair` that splits lines where they touch, with the places that still wait for a look.

import type { Position } from 'geojson';
import type { Workspace } from '../../network/workspace.js';
import type { Change } from '../change.js';
import { crossingPoints } from './crossings.js';
import { applyJunctions, findJunctions, type JunctionRules } from './junctions.js';
import { splitLifts } from './lifts.js';
import { touchingVertices } from './touching.js';

export class JunctionStep {
  private readonly workspace: Workspace;
  private readonly rules: Omit<JunctionRules, 'portals'>;
  /** Undefined stands for all places. */
  private sites: Position[] | undefined;
  private stacked: Position[] = [];
  private edgesCrossed = 0;
  private hasRun = false;

  constructor(workspace: Workspace, rules: Omit<JunctionRules, 'portals'>) {
    this.workspace = workspace;
    this.rules = rules;
  }

  revisit(sites: Position[] | undefined): void {
    this.sites = sites && this.sites?.concat(sites);
  }

  split(): Change[] {
    const { workspace } = this;
    const lifts = splitLifts(workspace);
    const sites = (this.sites?.concat(lifts.map(({ at }) => at)) ?? touchingVertices(workspace)).concat(
      this.rules.crossings ? crossingPoints(workspace, workspace.edgesSince(this.edgesCrossed)) : [],
    );
    this.sites = [];
    this.edgesCrossed = workspace.edges.length;
    const asDrawn = !this.hasRun;
    this.hasRun = true;
    return lifts.concat(this.splitAt(sites, asDrawn));
  }

  /** After the input's own, portals wait for settled nodes: one that is about to be contracted is no end of a line. */
  openPortals(): Change[] {
    return this.splitAt(this.stacked.splice(0), true);
  }

  private splitAt(sites: Position[], portals: boolean): Change[] {
    const { junctions, stacked } = findJunctions(this.workspace, sites, { ...this.rules, portals });
    this.stacked = this.stacked.concat(stacked);
    return applyJunctions(this.workspace, junctions);
  }
}
