// Finds the segments in a box. Flatbush cannot change once built, so each batch of new lines becomes a small tree of
// its own beside the earlier ones, and dropped lines are passed over when they are met.

import Flatbush from 'flatbush';
import type { Position } from 'geojson';
import { type Box, emptyBox, extendBox } from '../geometry/box.js';
import type { Space } from '../geometry/space.js';
import { measure, SegmentBoxes, sliceWidth } from './segment-boxes.js';

export interface Polyline {
  readonly coordinates: Position[];
  dropped: boolean;
}

/** Gets a segment's ends as they lie on the box's side of the seam. Returning true ends the search. */
// biome-ignore lint/suspicious/noConfusingVoidType: most visitors never end the search and return nothing
export type SegmentVisitor<Line> = (line: Line, index: number, a: Position, b: Position) => boolean | void;

interface Tree<Line> {
  boxes: Flatbush;
  lines: Line[];
  contents: Int32Array;
  /** For each sliced segment, the last search that met it. */
  lastMet: Int32Array;
}

export class SegmentIndex<Line extends Polyline> {
  /** The length of an ordinary segment: a search this wide meets few. */
  stride = Infinity;
  readonly bounds: Box = emptyBox();
  private readonly space: Space;
  private readonly trees: Tree<Line>[] = [];
  private segments = 0;
  private width = 0;
  private searches = 0;

  constructor(space: Space, lines: Line[]) {
    this.space = space;
    this.add(lines);
  }

  add(lines: Line[]): void {
    const sizes = measure(this.space, lines);
    if (sizes.segments <= 0) return;
    if (this.segments === 0) {
      this.width = sliceWidth(sizes);
      this.stride = (sizes.total / sizes.segments) * this.space.scaleY || Infinity;
    }
    this.segments += sizes.segments;
    const width = Math.max(this.width, sizes.total / this.segments / 8);
    const { count, boxes, contents, sliced } = new SegmentBoxes(this.space, lines, width);
    const tree = new Flatbush(count, 8);
    for (let i = 0; i < 4 * count; i += 4) tree.add(boxes[i], boxes[i + 1], boxes[i + 2], boxes[i + 3]);
    tree.finish();
    extendBox(this.bounds, [
      [tree.minX, tree.minY],
      [tree.maxX, tree.maxY],
    ]);
    this.trees.push({ boxes: tree, lines, contents, lastMet: new Int32Array(sliced) });
  }

  /** Visits the segments that may pass through `box`, and says whether the visitor ended the search. */
  search(box: Box, visit: SegmentVisitor<Line>): boolean {
    const { bounds } = this;
    const { period } = this.space;
    if (this.searchShifted(box, 0, visit)) return true;
    if (period === 0) return false;
    if (box[0] + period <= bounds[2] && this.searchShifted(box, period, visit)) return true;
    return box[2] - period >= bounds[0] && this.searchShifted(box, -period, visit);
  }

  private searchShifted(box: Box, shift: number, visit: SegmentVisitor<Line>): boolean {
    const { space } = this;
    const minX = box[0] + shift;
    const minY = box[1];
    const maxX = box[2] + shift;
    const maxY = box[3];
    const search = ++this.searches;
    for (let n = 0; n < this.trees.length; n++) {
      const { boxes, lines, contents, lastMet } = this.trees[n];
      const ended = boxes.collides(minX, minY, maxX, maxY, (item) => {
        const line = lines[contents[3 * item]];
        if (line.dropped) return false;
        const first = contents[3 * item + 1];
        let size = contents[3 * item + 2];
        if (size < 0) {
          if (lastMet[-1 - size] === search) return false;
          lastMet[-1 - size] = search;
          size = 1;
        }
        for (let index = first; index < first + size; index++) {
          const a = line.coordinates[index];
          const b = line.coordinates[index + 1];
          if ((a[1] < minY && b[1] < minY) || (a[1] > maxY && b[1] > maxY)) continue;
          const bx = space.besideX(b[0], a[0]);
          if ((a[0] < minX && bx < minX) || (a[0] > maxX && bx > maxX)) continue;
          const asWritten = shift === 0 && bx === b[0];
          if (asWritten ? visit(line, index, a, b) : visit(line, index, [a[0] - shift, a[1]], [bx - shift, b[1]])) {
            return true;
          }
        }
        return false;
      });
      if (ended) return true;
    }
    return false;
  }
}
