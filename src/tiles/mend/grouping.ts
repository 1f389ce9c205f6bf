// How many tiles go into one task. Long lines, or a wide margin, can make a tile's rings hold much of the input, and
// every task would then mend all of that again. Tiles with near numbers lie together, so a few of them share their rings.

import { linesOf } from '../partition/cover.js';
import type { Plan } from '../partition/plan.js';
import type { Folder } from '../work/folder.js';
import { Context, type Member, RINGS, type TileRange } from './context.js';

/** A task may load this many times the vertices whose results it gives. Ordinary streets need little more than once. */
const MOST_LOAD = 3;
const GROWTH = 4;
/** The tasks that are tried, as shares of the way from the first to the last. Most of them decide. */
const TRIALS = [0.5, 0.2, 0.8];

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

function isOverloaded(context: Context, tiles: TileRange): boolean {
  const members = context.ofTiles(tiles, RINGS, MOST_LOAD);
  return verticesOf(members) > MOST_LOAD * verticesOf(members.filter(({ inCore }) => inCore)) || context.isCutShort;
}

export function chooseTilesInTask(folder: Folder, plan: Plan, margin: number): number {
  if (plan.isSizeGiven) return 1;
  for (let size = 1; size < plan.tiles; size *= GROWTH) {
    const votes = [0, 0];
    for (const share of TRIALS) {
      const tiles = tilesOf(plan, size, Math.floor(share * taskCount(plan, size)));
      if (++votes[Number(isOverloaded(new Context(folder, plan, margin), tiles))] > TRIALS.length / 2) break;
    }
    if (votes[0] > votes[1]) return size;
  }
  return plan.tiles;
}
