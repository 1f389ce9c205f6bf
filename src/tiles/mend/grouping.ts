// How many tiles go into one task. Long lines, or a wide margin, can make a tile's rings hold much of the input, and
// every task would then mend all of that again. Tiles with near numbers lie together, so a few of them share their rings.

import { linesOf } from '../partition/cover.js';
import type { Plan } from '../partition/plan.js';
import type { Folder } from '../work/folder.js';
import { Context, type Member, RINGS, type TileRange } from './context.js';

/** A task may load this many times the vertices whose results it gives. Ordinary streets need little more than once. */
const MOST_LOAD = 3;
const GROWTH = 4;

export function taskCount({ tiles }: Plan, tilesInTask: number): number {
  return Math.ceil(tiles / tilesInTask);
}

export function tilesOf({ tiles }: Plan, tilesInTask: number, task: number): TileRange {
  return [task * tilesInTask, Math.min((task + 1) * tilesInTask, tiles)];
}

export function taskOf(tilesInTask: number, tile: number): number {
  return Math.floor(tile / tilesInTask);
}

function verticesOf(members: Member[]): number {
  let count = 0;
  for (const { feature } of members) for (const line of linesOf(feature)) count += line.length;
  return count;
}

function loadOf(context: Context, tiles: TileRange): number {
  const members = context.ofTiles(tiles, RINGS, MOST_LOAD);
  return context.isCutShort ? Infinity : verticesOf(members) / verticesOf(members.filter(({ inCore }) => inCore));
}

export function chooseTilesInTask(folder: Folder, plan: Plan, margin: number): number {
  if (plan.isSizeGiven) return 1;
  for (let size = 1; size < plan.tiles; size *= GROWTH) {
    const loadAt = (share: number): number =>
      loadOf(new Context(folder, plan, margin), tilesOf(plan, size, Math.floor(share * taskCount(plan, size))));
    const middle = loadAt(0.5);
    if (middle < MOST_LOAD / 2) return size;
    // Two trials of three decide.
    const fits = (share: number): boolean => loadAt(share) <= MOST_LOAD;
    if (middle <= MOST_LOAD ? fits(0.2) || fits(0.8) : fits(0.2) && fits(0.8)) return size;
  }
  return plan.tiles;
}
