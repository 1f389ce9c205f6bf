import type { Position } from 'geojson';
import type { Draft } from './draft.js';
import type { Node } from './nodes.js';
import type { Random } from './random.js';

export interface Fault {
  kind: string;
  at: Position;
}

export interface Site {
  draft: Draft;
  random: Random;
  size: number;
  /** Whether a place is far enough from the nodes, but for so many that are at it. */
  isClear(at: Position, own?: number): boolean;
}

/** Each draws a fault into the draft, or none where the place does not suit, and returns the places to score. */
export interface FaultFamily {
  atJunction(site: Site, node: Node): Fault[];
  onLine(site: Site, line: number): Fault[];
}

export function pick<Item>(items: readonly Item[], random: Random): Item {
  return items[Math.floor(random() * items.length)];
}

export function step(from: Position, course: Position, length: number): Position {
  return [from[0] + length * course[0], from[1] + length * course[1]];
}

export function anyCourse(random: Random): Position {
  const angle = 2 * Math.PI * random();
  return [Math.cos(angle), Math.sin(angle)];
}

/** Whether the node has this many arms, none of them a loop. */
export function hasArms({ arms }: Node, count: number): boolean {
  return arms.length === count && new Set(arms.map(({ line }) => line)).size === count;
}
