// Cuts lines into the boxes that the segment index holds. A box covers a run of neighbouring segments, which keeps
// the index small, or one slice of a long diagonal, whose whole box would cover much that is nowhere near it.

import type { Position } from 'geojson';
import { emptyBox, extendBox } from '../geometry/box.js';
import type { Space } from '../geometry/space.js';

const RUN_LENGTH = 8;

export interface Sizes {
  segments: number;
  /** The segments' longer sides, added up, in units of the coordinates. */
  total: number;
  area: number;
}

export function measure(space: Space, lines: { coordinates: Position[] }[]): Sizes {
  const box = emptyBox();
  let segments = 0;
  let total = 0;
  for (let n = 0; n < lines.length; n++) {
    const line = lines[n].coordinates;
    extendBox(box, line);
    segments += line.length - 1;
    for (let i = 1; i < line.length; i++) {
      const x = line[i - 1][0];
      total += Math.max(Math.abs(space.besideX(line[i][0], x) - x), Math.abs(line[i][1] - line[i - 1][1]));
    }
  }
  return { segments, total, area: (box[2] - box[0]) * (box[3] - box[1]) };
}

/** The widest that a box should be: narrow enough that few boxes cover a place, but at most 8 slices a segment. */
export function sliceWidth({ segments, total, area }: Sizes): number {
  const mean = total / segments;
  return Math.max(Math.min(8 * mean, (8 * area) / total), mean / 8) || Infinity;
}

export class SegmentBoxes {
  count = 0;
  /** How many segments were sliced. */
  sliced = 0;
  boxes: Float64Array;
  /** For each box: its line, its first segment, and its number of segments or, for a slice, -1 - the segment's number. */
  contents: Int32Array;

  constructor(space: Space, lines: { coordinates: Position[] }[], width: number) {
    this.boxes = new Float64Array(4 * (lines.length + 16));
    this.contents = new Int32Array(3 * (lines.length + 16));
    for (let n = 0; n < lines.length; n++) this.addLine(space, n, lines[n].coordinates, width);
  }

  private addLine(space: Space, n: number, line: Position[], width: number): void {
    let first = 0;
    while (first < line.length - 1) {
      const a = line[first];
      const x = space.besideX(line[first + 1][0], a[0]);
      const y = line[first + 1][1];
      const narrowSide = Math.min(Math.abs(x - a[0]), Math.abs(y - a[1]));
      if (narrowSide > width) {
        this.addSlices(n, first++, a, [x, y], Math.ceil(narrowSide / width));
        continue;
      }
      let minX = Math.min(a[0], x);
      let minY = Math.min(a[1], y);
      let maxX = Math.max(a[0], x);
      let maxY = Math.max(a[1], y);
      let last = first + 1;
      // A segment that jumps the seam has a box to itself.
      for (; last < line.length - 1 && last - first < RUN_LENGTH && x === line[first + 1][0]; last++) {
        const next = line[last + 1];
        if (space.besideX(next[0], line[last][0]) !== next[0]) break;
        const left = Math.min(minX, next[0]);
        const bottom = Math.min(minY, next[1]);
        const right = Math.max(maxX, next[0]);
        const top = Math.max(maxY, next[1]);
        if (right - left > width && top - bottom > width) break;
        minX = left;
        minY = bottom;
        maxX = right;
        maxY = top;
      }
      this.add(n, first, last - first, minX, minY, maxX, maxY);
      first = last;
    }
  }

  private addSlices(n: number, segment: number, a: Position, b: Position, slices: number): void {
    const mark = -1 - this.sliced++;
    let x0 = a[0];
    let y0 = a[1];
    for (let slice = 1; slice <= slices; slice++) {
      const x1 = slice === slices ? b[0] : a[0] + ((b[0] - a[0]) * slice) / slices;
      const y1 = slice === slices ? b[1] : a[1] + ((b[1] - a[1]) * slice) / slices;
      this.add(n, segment, mark, Math.min(x0, x1), Math.min(y0, y1), Math.max(x0, x1), Math.max(y0, y1));
      x0 = x1;
      y0 = y1;
    }
  }

  private add(n: number, first: number, size: number, minX: number, minY: number, maxX: number, maxY: number): void {
    if (4 * this.count === this.boxes.length) {
      const { boxes, contents } = this;
      this.boxes = new Float64Array(2 * boxes.length);
      this.contents = new Int32Array(2 * contents.length);
      this.boxes.set(boxes);
      this.contents.set(contents);
    }
    const at = this.count++;
    this.boxes[4 * at] = minX;
    this.boxes[4 * at + 1] = minY;
    this.boxes[4 * at + 2] = maxX;
    this.boxes[4 * at + 3] = maxY;
    this.contents[3 * at] = n;
    this.contents[3 * at + 1] = first;
    this.contents[3 * at + 2] = size;
  }
}
