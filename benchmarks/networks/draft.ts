// A copy of a sound network that faults are drawn into. Lines keep their numbers until it is finished.

import type { Position } from 'geojson';
import { between, distance, type Line } from './lines.js';
import type { Arm, Node } from './nodes.js';
import { type Random, shuffle } from './random.js';

interface Seam {
  to: Arm;
  keepsVertex: boolean;
}

/** One piece runs to the vertex `after` and on through `ends[0]`. The other runs through `ends[1]` to the vertex `before`. */
export interface Cut {
  after: number;
  before: number;
  ends: [Position[], Position[]];
}

export class Draft {
  readonly lines: Line[];
  /** The arms to be drawn as one line, by `2 * line + end`. */
  private readonly sewn = new Map<number, Seam>();
  private readonly cuts = new Map<number, Cut>();
  private readonly added: Line[] = [];

  constructor(lines: Line[]) {
    this.lines = lines.map((line) => [...line]);
  }

  vertex({ line, atStart }: Arm, steps: number): Position {
    return this.lines[line].at(atStart ? steps : -1 - steps) as Position;
  }

  /** The unit vector along which an arm leaves its node. */
  course(arm: Arm): Position {
    const [from, to] = [this.vertex(arm, 0), this.vertex(arm, 1)];
    return [(to[0] - from[0]) / distance(from, to), (to[1] - from[1]) / distance(from, to)];
  }

  /** The arms of a junction of three: the side street, and then the two that are most nearly in line. */
  tee({ at, arms }: Node): Arm[] {
    const straightness = (stem: number): number => {
      const [a, b] = [1, 2].map((n) => this.vertex(arms[(stem + n) % 3], 1));
      return distance(between(at, a, 1 / distance(at, a)), between(at, b, 1 / distance(at, b)));
    };
    const best = [0, 1, 2].reduce((a, b) => (straightness(b) > straightness(a) ? b : a));
    return [0, 1, 2].map((n) => arms[(best + n) % 3]);
  }

  moveEnd({ line, atStart }: Arm, to: Position): void {
    this.lines[line][atStart ? 0 : this.lines[line].length - 1] = to;
  }

  sew(a: Arm, b: Arm, keepsVertex: boolean): void {
    this.sewn.set(2 * a.line + Number(a.atStart), { to: b, keepsVertex });
    this.sewn.set(2 * b.line + Number(b.atStart), { to: a, keepsVertex });
  }

  isSewn(line: number, atStart: boolean): boolean {
    return this.sewn.has(2 * line + Number(atStart));
  }

  cut(line: number, cut: Cut): void {
    this.cuts.set(line, cut);
  }

  add(line: Line): void {
    this.added.push(line);
  }

  finish(random: Random): Line[] {
    const done = new Set<number>();
    const result = [...this.added];
    const draw = (first: Arm): void => {
      let current: Line = [];
      for (let arm: Arm | undefined = first; arm && !done.has(arm.line); ) {
        done.add(arm.line);
        const cut = this.cuts.get(arm.line);
        const vertices = this.lines[arm.line];
        const drawn = cut
          ? [
              [...vertices.slice(0, cut.after + 1), ...cut.ends[0]],
              [...cut.ends[1], ...vertices.slice(cut.before)],
            ]
          : [vertices];
        const [head, rest] = arm.atStart ? drawn : drawn.map((piece) => piece.toReversed()).reverse();
        current = current.concat(head.slice(current.length > 0 ? 1 : 0));
        if (rest) result.push(current);
        if (rest) current = [...rest];
        const seam: Seam | undefined = this.sewn.get(2 * arm.line + Number(!arm.atStart));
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
    return shuffle(result, random);
  }
}
