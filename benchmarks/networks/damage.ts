// Puts seeded faults into a sound network, and notes where, so that a repair can be scored.

import type { Position } from 'geojson';
import { Draft } from './draft.js';
import type { Fault, Site } from './faults.js';
import type { Line } from './lines.js';
import { finder, nodesOf } from './nodes.js';
import { seeded } from './random.js';
import { ROUGH_FAULTS } from './rough-faults.js';
import { TIDY_FAULTS } from './tidy-faults.js';

export interface Damaged {
  lines: Line[];
  faults: Fault[];
  /** The nodes that a perfect repair has. */
  truth: { at: Position; degree: number }[];
  size: number;
}

export interface DamageOptions {
  /** Rough faults in place of tidy ones. */
  rough?: boolean;
  /** The furthest that an end is put from where it belongs. */
  size?: number;
  /** The share of the junctions that get a fault. A third as many of the lines get one. */
  share?: number;
  /** The least distance from a fault to another node, in sizes. */
  clearance?: number;
  seed?: number;
}

export function damage(
  sound: Line[],
  { rough = false, size = 1, share = 0.12, clearance = 3, seed = 1 }: DamageOptions = {},
): Damaged {
  const family = rough ? ROUGH_FAULTS : TIDY_FAULTS;
  const random = seeded(seed);
  const nodes = nodesOf(sound);
  const nodesNear = finder(nodes);
  const isClear = (at: Position, own = 0): boolean => nodesNear(at, clearance * size).length === own;
  const site: Site = { draft: new Draft(sound), random, size, isClear };
  const faults: Fault[] = [];
  const damagedLines = new Set<number>();
  for (const node of nodes) {
    if (node.arms.length <= 2 || random() >= share || !isClear(node.at, 1)) continue;
    faults.push(...family.atJunction(site, node));
    for (const { line } of node.arms) damagedLines.add(line);
  }
  sound.forEach((_, line) => {
    // A rough fault on top of another could put an end further off than the size.
    if (random() < share / 3 && !(rough && damagedLines.has(line))) faults.push(...family.onLine(site, line));
  });
  const truth = nodes.map(({ at, arms }) => ({ at, degree: arms.length })).filter(({ degree }) => degree !== 2);
  return { lines: site.draft.finish(random), faults, truth, size };
}
