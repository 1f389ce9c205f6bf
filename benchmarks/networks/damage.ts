// Puts seeded faults into a sound network, and notes where, so that a repair can be scored.

import type { Position } from 'geojson';
import { between, distance, type Line } from './lines.js';
import { type Arm, finder, type Node, nodesOf } from './nodes.js';
import { type Random, seeded, shuffle } from './random.js';

export const FAULT_KINDS = [
  'gap',
  'scatter',
  'break',
  'undershoot',
  'overshoot',
  'unsplit',
  'false node',
  'duplicate',
] as const;
export type FaultKind = (typeof FAULT_KINDS)[number];

export interface Fault {
  kind: FaultKind;
  at: Position;
}

export interface Damaged {
  lines: Line[];
  faults: Fault[];
  /** The nodes that a perfect repair has. */
  truth: { at: Position; degree: number }[];
  size: number;
}

export interface DamageOptions {
  /** The furthest that an end is put from where it belongs. */
  size?: number;
  /** The share of the junctions that get a fault. A third as many of the lines get one. */
  share?: number;
  /** The least distance from a fault to another node, in sizes. */
  clearance?: number;
  seed?: number;
}

class Vandal {
  readonly faults: Fault[] = [];
  private readonly lines: Line[];
  private readonly size: number;
  private readonly random: Random;
  /** The arms to be drawn as one line, by `2 * line + end`, and whether the vertex between them stays. */
  private readonly sewn = new Map<number, { to: Arm; keepsVertex: boolean }>();
  private readonly cuts = new Map<number, { segment: number; ends: Position[] }>();
  private readonly copies: Line[] = [];

  constructor(lines: Line[], size: number, random: Random) {
    this.lines = lines.map((line) => [...line]);
    this.size = size;
    this.random = random;
  }

  private vertex({ line, atStart }: Arm, steps: number): Position {
    return this.lines[line].at(atStart ? steps : -1 - steps) as Position;
  }

  private moveEnd({ line, atStart }: Arm, to: Position): void {
    this.lines[line][atStart ? 0 : this.lines[line].length - 1] = to;
  }

  private displaced(at: Position, most: number): Position {
    const [angle, radius] = [2 * Math.PI * this.random(), most * (0.1 + 0.89 * this.random())];
    return [at[0] + radius * Math.cos(angle), at[1] + radius * Math.sin(angle)];
  }

  damageJunction(node: Node): void {
    const { arms, at } = node;
    const isTee = arms.length === 3 && new Set(arms.map(({ line }) => line)).size === 3;
    const kinds: FaultKind[] = isTee ? ['gap', 'scatter', 'undershoot', 'overshoot', 'unsplit'] : ['gap', 'scatter'];
    const kind = kinds[Math.floor(this.random() * kinds.length)];
    if (kind === 'gap') this.moveEnd(arms[Math.floor(this.random() * arms.length)], this.displaced(at, this.size));
    else if (kind === 'scatter') for (const arm of arms) this.moveEnd(arm, this.displaced(at, this.size / 2));
    else this.damageTee(node, kind);
    this.faults.push({ kind, at: node.at });
  }

  private damageTee(node: Node, kind: FaultKind): void {
    const straightness = (stem: number): number => {
      const [a, b] = [1, 2].map((n) => this.vertex(node.arms[(stem + n) % 3], 1));
      return distance(between(node.at, a, 1 / distance(node.at, a)), between(node.at, b, 1 / distance(node.at, b)));
    };
    const best = [0, 1, 2].reduce((a, b) => (straightness(b) > straightness(a) ? b : a));
    const [stem, left, right] = [0, 1, 2].map((n) => node.arms[(best + n) % 3]);
    // Where the through line is all but straight, it often has no vertex at the junction to show where that was.
    const [a, b] = [this.vertex(left, 1), this.vertex(right, 1)];
    const onChord = between(a, b, distance(a, node.at) / (distance(a, node.at) + distance(node.at, b)));
    const hasInner = [left, right].every(({ line }) => this.lines[line].length > 2);
    const keepsVertex = !(hasInner && distance(onChord, node.at) < this.size / 2 && this.random() < 0.7);
    if (!keepsVertex) node.at = onChord;
    this.sewn.set(2 * left.line + Number(left.atStart), { to: right, keepsVertex });
    this.sewn.set(2 * right.line + Number(right.atStart), { to: left, keepsVertex });
    const from = this.vertex(stem, 1);
    const length = distance(from, node.at);
    const miss = this.size * (0.1 + 0.89 * this.random());
    const past = kind === 'overshoot' ? miss : kind === 'undershoot' ? -Math.min(miss, length / 2) : 0;
    this.moveEnd(stem, past === 0 ? node.at : between(from, node.at, 1 + past / length));
  }

  /** `isClear` says whether a place is far enough from the nodes. */
  damageLine(line: number, isClear: (at: Position) => boolean): void {
    const vertices = this.lines[line];
    const segment = Math.floor(this.random() * (vertices.length - 1));
    const [a, b] = [vertices[segment], vertices[segment + 1]];
    const at = between(a, b, 0.3 + 0.4 * this.random());
    const kind = (['break', 'false node', 'duplicate'] as const)[Math.floor(this.random() * 3)];
    if (kind === 'duplicate') {
      if (this.sewn.has(2 * line) || this.sewn.has(2 * line + 1)) return;
      this.copies.push(this.random() < 0.5 ? vertices.toReversed() : [...vertices]);
      this.faults.push({ kind, at: vertices[0] });
    } else if (distance(a, b) > 2 * this.size && isClear(at)) {
      // A cut in a segment whose end is yet to vanish would bend the through line.
      const isOuter =
        (segment === 0 && this.sewn.has(2 * line + 1)) || (segment === vertices.length - 2 && this.sewn.has(2 * line));
      if (isOuter) return;
      this.cuts.set(line, {
        segment,
        ends: kind === 'break' ? [0, 1].map(() => this.displaced(at, this.size / 2)) : [at, at],
      });
      this.faults.push({ kind, at });
    }
  }

  finish(): Line[] {
    const done = new Set<number>();
    const result = this.copies;
    const draw = (first: Arm): void => {
      let current: Line = [];
      for (let arm: Arm | undefined = first; arm && !done.has(arm.line); ) {
        done.add(arm.line);
        const cut = this.cuts.get(arm.line);
        const vertices = this.lines[arm.line];
        const drawn = cut
          ? [
              [...vertices.slice(0, cut.segment + 1), cut.ends[0]],
              [cut.ends[1], ...vertices.slice(cut.segment + 1)],
            ]
          : [vertices];
        const [head, rest] = arm.atStart ? drawn : drawn.map((piece) => piece.toReversed()).reverse();
        current = current.concat(head.slice(current.length > 0 ? 1 : 0));
        if (rest) result.push(current);
        if (rest) current = [...rest];
        const seam: { to: Arm; keepsVertex: boolean } | undefined = this.sewn.get(2 * arm.line + Number(!arm.atStart));
        if (seam && !seam.keepsVertex && !done.has(seam.to.line)) current.pop();
        arm = seam?.to;
      }
      result.push(current);
    };
    this.lines.forEach((_, line) => {
      if (done.has(line)) return;
      if (!this.sewn.has(2 * line + 1)) draw({ line, atStart: true });
      else if (!this.sewn.has(2 * line)) draw({ line, atStart: false });
    });
    // What is left is sewn into rings.
    this.lines.forEach((_, line) => {
      if (!done.has(line)) draw({ line, atStart: true });
    });
    return shuffle(result, this.random);
  }
}

export function damage(
  sound: Line[],
  { size = 1, share = 0.12, clearance = 3, seed = 1 }: DamageOptions = {},
): Damaged {
  const random = seeded(seed);
  const vandal = new Vandal(sound, size, random);
  const nodes = nodesOf(sound);
  const nodesNear = finder(nodes);
  for (const node of nodes) {
    if (node.arms.length > 2 && random() < share && nodesNear(node.at, clearance * size).length === 1)
      vandal.damageJunction(node);
  }
  sound.forEach((_, line) => {
    if (random() < share / 3) vandal.damageLine(line, (at) => nodesNear(at, clearance * size).length === 0);
  });
  const truth = nodes.map(({ at, arms }) => ({ at, degree: arms.length })).filter(({ degree }) => degree !== 2);
  return { lines: vandal.finish(), faults: vandal.faults, truth, size };
}
