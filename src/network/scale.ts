// The two figures of the whole network that the repairs use. They are gathered line by line, in any order, so a part of
// a network can be given those of the whole.

import type { Position } from 'geojson';
import type { Space } from '../geometry/space.js';

export interface Scale {
  /** The median power of two of the ends' coordinates, which one stray line cannot blow up. */
  magnitude: number;
  /** The length of an ordinary segment. */
  stride: number;
}

const LEAST_EXPONENT = -1100;

/** Plain data, which can be sent to another thread. */
export interface ScaleTally {
  endsByExponent: Float64Array;
  segments: number;
  size: number;
}

export class ScaleGauge {
  readonly tally: ScaleTally = { endsByExponent: new Float64Array(2200), segments: 0, size: 0 };
  private readonly space: Space;

  constructor(space: Space) {
    this.space = space;
  }

  add(line: Position[]): void {
    let size = 0;
    for (let i = 1; i < line.length; i++) {
      const a = line[i - 1];
      const b = line[i];
      size += Math.max(Math.abs(this.space.besideX(b[0], a[0]) - a[0]), Math.abs(b[1] - a[1]));
    }
    if (size === 0) return;
    this.tally.size += size;
    this.tally.segments += line.length - 1;
    this.addEnd(line[0]);
    this.addEnd(line[line.length - 1]);
  }

  merge({ endsByExponent, segments, size }: ScaleTally): void {
    this.tally.segments += segments;
    this.tally.size += size;
    for (const [exponent, count] of endsByExponent.entries()) this.tally.endsByExponent[exponent] += count;
  }

  read(): Scale {
    const counts = this.tally.endsByExponent;
    let left = counts.reduce((sum, count) => sum + count) / 2;
    let exponent = 0;
    for (; left > counts[exponent]; exponent++) left -= counts[exponent];
    return {
      magnitude: 2 ** (exponent + LEAST_EXPONENT),
      // Rounded, so that the order of the sum does not show.
      stride: Math.fround((this.tally.size / this.tally.segments) * this.space.scaleY) || Infinity,
    };
  }

  private addEnd(at: Position): void {
    const magnitude = Math.max(Math.abs(at[0]), Math.abs(at[1]));
    if (magnitude > 0) this.tally.endsByExponent[Math.ceil(Math.log2(magnitude)) - LEAST_EXPONENT]++;
  }
}
