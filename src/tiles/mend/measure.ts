// One tile's evidence for a tolerance.

import { gatherEvidence } from '../../analysis/tolerance/evidence.js';
import { Workspace } from '../../network/workspace.js';
import { tileAt } from '../partition/layout.js';
import { Context } from './context.js';
import { networkOf, type Site } from './pass.js';

/** A guest's end may lie in the tile, and the guests are ring 1. */
const RINGS = 2;

export function measureTile(site: Site, tile: number): void {
  const { folder, results, plan, pass } = site;
  const members = new Context(folder, plan, pass.about.margin).ofTile(tile, RINGS);
  const workspace = new Workspace(networkOf(site, members), pass.about.scale);
  const evidence = gatherEvidence(workspace, ([x, y]) => tileAt(plan.layout, pass.space.canonicalX(x), y) === tile);
  results.write(`measured-${tile}`, evidence);
}
