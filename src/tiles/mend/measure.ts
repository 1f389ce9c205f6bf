// One tile's evidence for a tolerance.

import { gatherEvidence } from '../../analysis/tolerance/evidence.js';
import { Workspace } from '../../network/workspace.js';
import { tileAt } from '../partition/layout.js';
import { Context } from './context.js';
import { taskOf, tilesOf } from './grouping.js';
import { networkOf, type Site } from './pass.js';

/** A guest's end may lie in the tile, and the guests are ring 1. */
const RINGS = 2;

export function measureTile(site: Site, task: number): void {
  const { folder, results, plan, pass } = site;
  const { margin, tilesInTask } = pass.about;
  const members = new Context(folder, plan, margin).ofTiles(tilesOf(plan, tilesInTask, task), RINGS);
  const workspace = new Workspace(networkOf(site, members), pass.about.scale);
  const evidence = gatherEvidence(
    workspace,
    ([x, y]) => taskOf(tilesInTask, tileAt(plan.layout, pass.space.canonicalX(x), y)) === task,
  );
  results.write(`measured-${task}`, evidence);
}
