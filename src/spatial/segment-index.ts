// Finds the segments near a place. A packed tree cannot change once built, so each batch of new lines becomes a tree of
// its own beside the earlier ones. It takes in those that are not much larger, so the trees stay few. Dropped lines are
// passed over when they are met, and once that has cost about as much as packing, their batch is packed without them.

import type { Position } from 'geojson';
import { type Box, emptyBox, extendBox } from '../geometry/box.js';
import type { Space } from '../geometry/space.js';
import { IntList } from '../support/int-list.js';
import { Query } from './query.js';
import { SegmentTree } from './segment-tree.js';

export interface Polyline {
  readonly coordinates: Position[];
  dropped: boolean;
}

/** Gets a segment's ends as they lie on the searched side of the seam. Returning true ends the search. */
// biome-ignore lint/suspicious/noConfusingVoidType: most visitors never end the search and return nothing
export type SegmentVisitor<Line> = (line: Line, index: number, a: Position, b: Position) => boolean | void;

interface Batch<Line> {
  tree: SegmentTree;
  lines: Line[];
  /** How many more dropped segments its searches may meet before it is packed again. */
  patience: number;
}

/** A search gathers this many segments before its visitor has a chance to end it. */
const FIRST_HELPING = 256;
/** Packing a segment takes about as long as passing over this many. */
const PACKING_COST = 4;
const LEAST_PATIENCE = 1000;
/** A new batch takes in one with up to this many times its vertices, and any that is tiny. */
const GROWTH = 2;
const TINY = 256;

export class SegmentIndex<Line extends Polyline> {
  /** The length of an ordinary segment: a search this wide meets few. */
  stride = Infinity;
  readonly bounds: Box = emptyBox();
  /** The list is replaced and never edited, so a search or a loop that is under way keeps the one it began with. */
  batches: readonly Batch<Line>[] = [];
  private readonly space: Space;
  /** The mean size of the first batch's segments. */
  private ordinary: number | undefined;
  private readonly query = new Query();
  /** Searches stack their results here, so a visitor may search too. */
  private readonly found = new IntList();

  constructor(space: Space, lines: Line[]) {
    this.space = space;
    this.add(lines);
  }

  add(lines: Line[]): void {
    if (lines.length === 0) return;
    const kept = [...this.batches];
    let gathered = lines;
    let vertices = lines.reduce((sum, { coordinates }) => sum + coordinates.length, 0);
    for (
      let last = kept.at(-1);
      last && last.tree.lineOf.length <= Math.max(TINY, GROWTH * vertices);
      last = kept.at(-1)
    ) {
      kept.pop();
      gathered = liveLines(last).concat(gathered);
      vertices += last.tree.lineOf.length;
    }
    const batch = this.pack(gathered);
    const { tree } = batch;
    if (this.ordinary === undefined) {
      this.ordinary = tree.meanSize;
      this.stride = tree.meanSize * this.space.scaleY || Infinity;
    }
    this.batches = [...kept, batch];
    const [minX, minY, maxX, maxY] = tree.boxes.subarray(-4);
    extendBox(this.bounds, [
      [minX, minY],
      [maxX, maxY],
    ]);
  }

  private pack(lines: Line[]): Batch<Line> {
    const tree = new SegmentTree(this.space, lines, this.ordinary);
    return { tree, lines, patience: LEAST_PATIENCE + PACKING_COST * tree.lineOf.length };
  }

  private repack(worn: Batch<Line>): void {
    this.batches = this.batches.flatMap((batch) => {
      if (batch !== worn) return batch;
      const lines = liveLines(batch);
      return lines.length > 0 ? this.pack(lines) : [];
    });
  }

  /** Visits the segments that pass through `box`, and says whether the visitor ended the search. */
  search(box: Box, visit: SegmentVisitor<Line>): boolean {
    const centre = [(box[0] + box[2]) / 2, (box[1] + box[3]) / 2];
    return this.searchPadded(centre, centre, (box[2] - box[0]) / 2, (box[3] - box[1]) / 2, visit);
  }

  /** The same for the segments within `slack`, in units of the coordinates, of the segment from `from` to `to`. */
  along(from: Position, to: Position, slack: number, visit: SegmentVisitor<Line>): boolean {
    return this.searchPadded(from, to, slack, slack, visit);
  }

  /**
   * As `along`, but it may leave out a segment that only shares an end with this one, with neither's other end near the
   * other. At a hub those are thousands.
   */
  across(from: Position, to: Position, slack: number, visit: SegmentVisitor<Line>): boolean {
    return this.searchPadded(from, to, slack, slack, visit, true);
  }

  /** As `along`, for the segments within a distance of it, and some a little further. */
  around(from: Position, to: Position, distance: number, visit: SegmentVisitor<Line>): boolean {
    const padX = this.space.reachX(Math.max(Math.abs(from[1]), Math.abs(to[1])), distance);
    return this.searchPadded(from, to, padX, distance / this.space.scaleY, visit);
  }

  private searchPadded(
    from: Position,
    to: Position,
    padX: number,
    padY: number,
    visit: SegmentVisitor<Line>,
    skipsSpokes = false,
  ): boolean {
    const { bounds, batches } = this;
    const { period } = this.space;
    for (let shift = -period, turns = period ? 3 : 1; turns > 0; shift += period, turns--) {
      if (period && Math.min(from[0], to[0]) + shift - padX > bounds[2]) continue;
      if (period && Math.max(from[0], to[0]) + shift + padX < bounds[0]) continue;
      for (let n = 0; n < batches.length; n++) {
        if (this.searchBatch(batches[n], from, to, shift, padX, padY, visit, skipsSpokes)) return true;
      }
    }
    return false;
  }

  private searchBatch(
    batch: Batch<Line>,
    from: Position,
    to: Position,
    shift: number,
    padX: number,
    padY: number,
    visit: SegmentVisitor<Line>,
    skipsSpokes: boolean,
  ): boolean {
    const { found, query } = this;
    const { tree, lines } = batch;
    const base = found.length;
    let ended = false;
    for (let most = base + FIRST_HELPING, next = base; !ended; most += 7 * (most - base)) {
      query.ax = from[0] + shift;
      query.ay = from[1];
      query.bx = to[0] + shift;
      query.by = to[1];
      query.padX = padX;
      query.padY = padY;
      query.skipsSpokes = skipsSpokes;
      found.length = base;
      tree.collect(query, found, most);
      for (; next < found.length && !ended; next++) {
        const segment = found.items[next];
        const line = lines[tree.lineOf[segment]];
        if (line.dropped) {
          if (--batch.patience === 0) this.repack(batch);
          continue;
        }
        const index = segment - tree.starts[tree.lineOf[segment]];
        const a = onSide(line.coordinates[index], tree.xy[2 * segment] - shift, this.space);
        const b = onSide(line.coordinates[index + 1], tree.xy[2 * segment + 2] - shift, this.space);
        ended = visit(line, index, a, b) === true;
      }
      if (found.length <= most) break;
    }
    found.length = base;
    return ended;
  }
}

function liveLines<Line extends Polyline>({ lines }: Batch<Line>): Line[] {
  return lines.filter(({ dropped }) => !dropped);
}

function onSide(vertex: Position, x: number, space: Space): Position {
  return vertex[0] === x ? vertex : [space.besideX(vertex[0], x), vertex[1]];
}
