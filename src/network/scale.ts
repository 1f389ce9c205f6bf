// The two figures of the whole network that the repairs use. They are gathered line by line, in any order, so a part of
// a network can be given those of the whole.

import type { Position } from 'geojson';
import type { Space } from '../geometry/space.js';

export interface Scale {
  /** The power of two of the largest coordinates, stray lines aside. Repairs leave it as it is, unlike any mean. */
  magnitude: number;
  /** The length of an ordinary segment. */
  stride: number;
}

const LEAST_EXPONENT = -1100;
/** A line is a stray if its coordinates are this many powers of two larger than the median line's. */
const STRAY = 10;

/** Plain data, which can be sent to another thread. */
export interface ScaleTally {
  linesByExponent: Float64Array;
  segments: number;
  size: number;
}

export class ScaleGauge {
  readonly tally: ScaleTally = { linesByExponent: new Float64Array(2200), segments: 0, size: 0 };
  private readonly space: Space;

  constructor(space: Space) {
    this.space = space;
  }

  add(line: Position[]): void {
    let size = 0;
    let largest = Math.max(Math.abs(line[0][0]), Math.abs(line[0][1]));
    for (let i = 1; i < line.length; i++) {
      const a = line[i - 1];
      const b = line[i];
      size += Math.max(Math.abs(this.space.besideX(b[0], a[0]) - a[0]), Math.abs(b[1] - a[1]));
      largest = Math.max(largest, Math.abs(b[0]), Math.abs(b[1]));
    }
    if (size === 0) return;
    this.tally.size += size;
    this.tally.segments += line.length - 1;
    this.tally.linesByExponent[Math.ceil(Math.log2(largest)) - LEAST_EXPONENT]++;
  }

  merge({ linesByExponent, segments, size }: ScaleTally): void {
    this.tally.segments += segments;
    this.tally.size += size;
    for (const [exponent, count] of linesByExponent.entries()) this.tally.linesByExponent[exponent] += count;
  }

  read(): Scale {
    const counts = this.tally.linesByExponent;
    let left = counts.reduce((sum, count) => sum + count) / 2;
    let exponent = 0;
    for (; left > counts[exponent]; exponent++) left -= counts[exponent];
    exponent += Math.max(
      0,
      counts.subarray(exponent, exponent + STRAY + 1).findLastIndex((count) => count > 0),
    );
    return {
      magnitude: 2 ** (exponent + LEAST_EXPONENT),
      // Rounded, so that the order of the sum does not show.
      stride: Math.fround((this.tally.size / this.tally.segments) * this.space.scaleY) || Infinity,
    };
  }
}
