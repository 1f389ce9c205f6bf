// A drawing is a set of lines seen from above, as segments that meet only at their ends. To make one, each segment
// is cut where another crosses it (x) and where a vertex lies on it (v), and pieces that coincide become one:
//
//          |     |
//     a----x-----v----b          a-b becomes a-x, x-v and v-b
//          |
//
// A cut is rounded, so it bends the segment a little, and the pieces may then meet something new. So the pieces are
// examined in their turn, until a round cuts nothing.

import type { Position } from 'geojson';
import { PointTable } from '../../geometry/point-table.js';
import { beside, interpolate } from '../../geometry/positions.js';
import { crossingPoint, fractionAlong, straddles, touches, within } from '../../geometry/segments.js';
import type { Space } from '../../geometry/space.js';
import type { Workspace } from '../../network/workspace.js';
import { type Polyline, SegmentIndex } from '../../spatial/segment-index.js';
import { NetmendError, quote } from '../../support/errors.js';
import { Vertices } from './vertices.js';

export interface Segment extends Polyline {
  /** Vertex numbers, the lower one first. */
  readonly from: number;
  readonly to: number;
  /** Its place in the drawing's list. */
  id: number;
  /** How many more of the limit's polygons lie on its left than on its right. */
  cover: number;
  /** The first line that runs along it, or -1 for the limit, and which of that line's segments it is part of. */
  readonly line: number;
  readonly index: number;
}

/** The vertices at which segments are to be cut. */
type Cuts = Map<Segment, number[]>;

/** Far more than cutting takes; it keeps a tangle at the scale of rounding from running forever. */
const MOST_ROUNDS = 200;

/** Where many lines cross in one place, a segment need not meet them all to be cut there. */
const MOST_REPEATS = 8;

/** A segment that has passed over so many later ones examines the rest, since they may be such a crowd. */
const MOST_PASSED = 64;

function addCut(cuts: Cuts, segment: Segment, vertex: number): void {
  if (vertex === segment.from || vertex === segment.to) return;
  if (!cuts.get(segment)?.push(vertex)) cuts.set(segment, [vertex]);
}

function shareVertex(a: Segment, b: Segment): boolean {
  return a.from === b.from || a.from === b.to || a.to === b.from || a.to === b.to;
}

function span(a: Position, b: Position): number {
  return Math.abs(b[0] - a[0]) + Math.abs(b[1] - a[1]);
}

/** Between longitudes exactly half a turn apart, only the way they are written says which way round a line goes. */
function withoutHalfTurns(space: Space, line: Position[]): Position[] {
  const endsHalfTurn = (at: Position, i: number): boolean =>
    i > 0 && 2 * Math.abs(at[0] - line[i - 1][0]) === space.period;
  if (space.period === 0 || !line.some(endsHalfTurn)) return line;
  return line.flatMap((at, i) => (endsHalfTurn(at, i) ? [interpolate(line[i - 1], at, 0.5), at] : [at]));
}

export class Drawing {
  readonly space: Space;
  readonly vertices: Vertices;
  readonly index: SegmentIndex<Segment>;
  segments: Segment[] = [];
  private readonly pairs = new PointTable();
  private readonly segmentOfPair: Segment[] = [];

  /** Draws the network or some lines of it, and the rings of a limit, which have their inside on their left. */
  constructor(workspace: Workspace, limit: Position[][], lines = workspace.edges.map((edge) => edge.coordinates)) {
    this.space = workspace.space;
    this.vertices = new Vertices(workspace);
    this.index = new SegmentIndex<Segment>(this.space, []);
    // The limit goes first, so that its corners stay where they are.
    this.addLines(limit, 1);
    this.addLines(lines, 0);
    // From here on, nothing remembers the order or the direction of the lines.
    this.segments.sort((a, b) => a.from - b.from || a.to - b.to);
    this.renumber();
    for (let round = 0, examined = 0; examined < this.segments.length; round++) {
      const fresh = this.segments.slice(examined);
      if (round === MOST_ROUNDS) {
        throw new NetmendError(`The lines at ${quote(fresh[0].coordinates[0])} are too tangled to tell apart.`);
      }
      examined = this.segments.length;
      this.index.add(fresh);
      this.cut(this.findCuts(fresh));
    }
    this.renumber();
  }

  private renumber(): void {
    this.segments = this.segments.filter(({ dropped }) => !dropped);
    for (let id = 0; id < this.segments.length; id++) this.segments[id].id = id;
  }

  private addLines(written: Position[][], cover: number): void {
    const lines = written.map((line) => withoutHalfTurns(this.space, line));
    const vertices = this.vertices.weld(lines.flat());
    let first = 0;
    for (const [line, { length }] of lines.entries()) {
      for (let i = 0; i < length - 1; i++)
        this.addSegment(vertices[first + i], vertices[first + i + 1], cover, cover ? -1 : line, i);
      first += length;
    }
  }

  private addSegment(start: number, end: number, cover: number, line: number, index: number): void {
    if (start === end) return;
    const from = Math.min(start, end);
    const to = Math.max(start, end);
    const pair = this.pairs.add(from, to);
    let segment = this.segmentOfPair[pair];
    if (!segment || segment.dropped) {
      const { positions } = this.vertices;
      const coordinates = [positions[from], beside(this.space, positions[to], positions[from])];
      segment = { coordinates, dropped: false, from, to, id: this.segments.length, cover: 0, line, index };
      this.segmentOfPair[pair] = segment;
      this.segments.push(segment);
    }
    segment.cover += start === from ? cover : -cover;
  }

  private findCuts(fresh: Segment[]): Cuts {
    const { vertices } = this;
    const cuts: Cuts = new Map();
    const crossings: Position[] = [];
    const crossed: Segment[] = [];
    const cutIfOn = (segment: Segment, a: Position, b: Position, vertex: number, at: Position): boolean => {
      if (vertex === segment.from || vertex === segment.to || !touches(a, b, at, vertices.slack(at))) return false;
      addCut(cuts, segment, vertex);
      return true;
    };
    for (const segment of fresh) {
      const [p, q] = segment.coordinates;
      const slack = 2 * Math.max(vertices.slack(p), vertices.slack(q));
      let repeats = 0;
      let passed = 0;
      this.index.across(p, q, slack, (other, _index, a, b) => {
        // It is enough to examine a pair from its later segment.
        if (other === segment || (other.id > segment.id && passed++ < MOST_PASSED)) return;
        const touching =
          Number(cutIfOn(segment, p, q, other.from, a)) +
          Number(cutIfOn(segment, p, q, other.to, b)) +
          Number(cutIfOn(other, a, b, segment.from, p)) +
          Number(cutIfOn(other, a, b, segment.to, q));
        if (touching > 0 || shareVertex(segment, other) || !straddles(p, q, a, b) || !straddles(a, b, p, q)) return;
        // The point is found along the shorter segment, where it rounds less, and is the same from either.
        const isShorter = (span(a, b) - span(p, q) || segment.id - other.id) < 0;
        const at = isShorter ? crossingPoint(p, q, a, b) : crossingPoint(a, b, p, q);
        repeats = crossed.at(-2) === segment && within(at, crossings[crossings.length - 1], slack) ? repeats + 1 : 0;
        crossings.push(at);
        crossed.push(segment, other);
        // The segment is sure to be cut here, and its pieces get a search of their own.
        return repeats >= MOST_REPEATS && !within(at, p, 4 * slack) && !within(at, q, 4 * slack);
      });
    }
    const welded = vertices.weld(crossings);
    for (let i = 0; i < crossed.length; i++) addCut(cuts, crossed[i], welded[i >> 1]);
    return cuts;
  }

  private cut(cuts: Cuts): void {
    // All are dropped first, so that no piece merges into a segment that is about to go.
    for (const segment of cuts.keys()) segment.dropped = true;
    for (const [{ coordinates, from, to, cover, line, index }, vertices] of cuts) {
      const [a, b] = coordinates;
      const along = (vertex: number): number =>
        fractionAlong(a, b, beside(this.space, this.vertices.positions[vertex], a));
      const stops = [from, ...vertices.sort((u, v) => along(u) - along(v) || u - v), to];
      for (let i = 1; i < stops.length; i++) this.addSegment(stops[i - 1], stops[i], cover, line, index);
    }
  }
}
