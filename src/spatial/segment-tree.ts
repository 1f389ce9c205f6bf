// One batch of lines, packed for searching. The vertices are copied into one typed array, so that a search touches no
// object until it has a result; a segment is known by the number of its first vertex there.
//
// Flatbush sorts the boxes into a tree. A box covers a run of neighbouring segments, which keeps the tree small, or one
// slice of a long diagonal, whose whole box would cover much that is nowhere near it. The tree is walked here and not
// by Flatbush's own search, which allocates on each call and can only ask about boxes. Flatbush offers its buffer but
// does not promise what is in it, so package.json pins its exact version; test/spatial compares the walk with a plain scan.

import Flatbush from 'flatbush';
import type { Position } from 'geojson';
import type { Space } from '../geometry/space.js';
import { IntList } from '../support/int-list.js';
import { OrientedTree } from './oriented-tree.js';
import type { Query } from './query.js';

const NODE_SIZE = 8;
const RUN_LENGTH = 8;
const SHUFFLED_ABOVE = 20_000;
/** Where more boxes than this cover a place on an ordinary segment, they tell too little. */
const CROWD = 12;
const LEAST_SAMPLES = 16;
const BOXES_PER_SAMPLE = 256;
/** The layout of Flatbush's buffer: this many bytes of header, the boxes, then an index for each box. */
const HEADER_BYTES = 8;

const pending = new Int32Array(32 * NODE_SIZE);

export class SegmentTree {
  readonly xy: Float64Array;
  /** The number of each line's first vertex, and last the number of vertices. */
  readonly starts: Int32Array;
  readonly lineOf: Int32Array;
  /** The mean of the segments' longer sides. */
  readonly meanSize: number;
  /** For each box its first segment, and how many it has or, for a slice, minus the slice's number. */
  readonly runs = new IntList();
  readonly boxes: Float64Array;
  readonly children: Int32Array;
  readonly boxCount: number;
  private readonly levelEnds: number[] = [];
  private readonly oriented: OrientedTree | undefined;
  /** For each sliced segment, the last search that met it. */
  private lastMet: Int32Array | undefined;
  private searches = 0;

  /** `ordinary` is the size of an ordinary segment, where other batches have shown it. */
  constructor(space: Space, lines: { coordinates: Position[] }[], ordinary = Infinity) {
    this.starts = new Int32Array(lines.length + 1);
    for (let n = 0; n < lines.length; n++) this.starts[n + 1] = this.starts[n] + lines[n].coordinates.length;
    const vertices = this.starts[lines.length];
    this.xy = new Float64Array(2 * vertices);
    this.lineOf = new Int32Array(vertices);
    let total = 0;
    for (let n = 0; n < lines.length; n++) total += this.copy(n, lines[n].coordinates, space);
    this.meanSize = total / (vertices - lines.length);

    this.runs.reserve(2 * lines.length + Math.ceil(vertices / 4));
    const width = Math.max(4 * Math.min(this.meanSize, ordinary), this.meanSize / 16) || Infinity;
    for (let n = 0; n < lines.length; n++) this.addRuns(this.starts[n], this.starts[n + 1] - 1, width);
    this.boxCount = this.runs.length / 2;
    if (this.boxCount > SHUFFLED_ABOVE) this.shuffleRuns();
    const tree = new Flatbush(this.boxCount, NODE_SIZE);
    for (let run = 0; run < this.boxCount; run++) {
      const first = this.runs.items[2 * run];
      const size = this.runs.items[2 * run + 1];
      if (size > 0) this.addBox(tree, first, size);
      else this.addSlice(tree, first, -size, width);
    }
    tree.finish();

    let nodes = this.boxCount;
    this.levelEnds.push(nodes);
    for (let count = nodes; count > 1 || this.levelEnds.length === 1; this.levelEnds.push(nodes)) {
      count = Math.ceil(count / NODE_SIZE);
      nodes += count;
    }
    this.boxes = new Float64Array(tree.data, HEADER_BYTES, 4 * nodes);
    const indices = new tree.IndexArrayType(tree.data as ArrayBuffer, HEADER_BYTES + this.boxes.byteLength, nodes);
    // Small trees have 16-bit indices, and a search that meets two kinds of array is slower.
    this.children =
      indices instanceof Uint16Array ? new Int32Array(indices) : new Int32Array(tree.data, indices.byteOffset, nodes);
    this.oriented = this.isCrowded(tree) ? new OrientedTree(this.xy, this.segments()) : undefined;
  }

  private isCrowded(tree: Flatbush): boolean {
    const { xy, boxCount } = this;
    if (boxCount < LEAST_SAMPLES * CROWD) return false;
    const samples = Math.max(LEAST_SAMPLES, Math.floor(boxCount / BOXES_PER_SAMPLE));
    let boxes = 0;
    for (let sample = 0; sample < samples && boxes <= samples * CROWD; sample++) {
      const v = 2 * this.runs.items[2 * this.children[Math.floor(((sample + 0.5) * boxCount) / samples)]];
      // Not the middle, where the slices of parallel segments all meet at their corners.
      const t = ((sample + 1) * Math.SQRT2) % 1;
      const [x, y] = [xy[v] + t * (xy[v + 2] - xy[v]), xy[v + 1] + t * (xy[v + 3] - xy[v + 1])];
      boxes += tree.search(x, y, x, y).length;
    }
    return boxes > samples * CROWD;
  }

  private segments(): number[] {
    const { lineOf } = this;
    const segments: number[] = [];
    for (let v = 1; v < lineOf.length; v++) if (lineOf[v] === lineOf[v - 1]) segments.push(v - 1);
    return segments;
  }

  /** A line that jumps the globe's seam is copied as if it ran on. Returns the sum of its segments' sizes. */
  private copy(n: number, line: Position[], space: Space): number {
    const { xy, lineOf } = this;
    let total = 0;
    for (let i = 0, v = this.starts[n]; i < line.length; i++, v++) {
      let x = line[i][0];
      const y = line[i][1];
      if (i > 0) {
        if (Math.abs(x - xy[2 * v - 2]) > 180) x = space.besideX(x, xy[2 * v - 2]);
        total += Math.max(Math.abs(x - xy[2 * v - 2]), Math.abs(y - xy[2 * v - 1]));
      }
      xy[2 * v] = x;
      xy[2 * v + 1] = y;
      lineOf[v] = n;
    }
    return total;
  }

  private narrowSide(from: number, to: number): number {
    const { xy } = this;
    return Math.min(Math.abs(xy[2 * to] - xy[2 * from]), Math.abs(xy[2 * to + 1] - xy[2 * from + 1]));
  }

  private slicesOf(segment: number, width: number): number {
    const side = this.narrowSide(segment, segment + 1);
    return side > width ? Math.ceil((2 * side) / width) : 1;
  }

  private addRuns(start: number, end: number, width: number): void {
    for (let first = start, last = start; first < end; first = last) {
      last = first + 1;
      const slices = this.slicesOf(first, width);
      if (slices > 1) {
        for (let slice = 0; slice < slices; slice++) this.runs.pushPair(first, -slice);
        continue;
      }
      while (last < end && last - first < RUN_LENGTH && this.narrowSide(first, last + 1) <= width) last++;
      this.runs.pushPair(first, last - first);
    }
  }

  private addBox(tree: Flatbush, first: number, size: number): void {
    const { xy } = this;
    let minX = xy[2 * first];
    let minY = xy[2 * first + 1];
    let maxX = minX;
    let maxY = minY;
    for (let i = 2 * first + 2; i <= 2 * (first + size); i += 2) {
      minX = Math.min(minX, xy[i]);
      minY = Math.min(minY, xy[i + 1]);
      maxX = Math.max(maxX, xy[i]);
      maxY = Math.max(maxY, xy[i + 1]);
    }
    tree.add(minX, minY, maxX, maxY);
  }

  private addSlice(tree: Flatbush, segment: number, slice: number, width: number): void {
    const { xy } = this;
    const slices = this.slicesOf(segment, width);
    const dx = (xy[2 * segment + 2] - xy[2 * segment]) / slices;
    const dy = (xy[2 * segment + 3] - xy[2 * segment + 1]) / slices;
    const x = xy[2 * segment] + dx * slice;
    const y = xy[2 * segment + 1] + dy * slice;
    this.lastMet ??= new Int32Array(this.lineOf.length);
    tree.add(Math.min(x, x + dx), Math.min(y, y + dy), Math.max(x, x + dx), Math.max(y, y + dy));
  }

  /** Flatbush's quicksort takes quadratic time on some regular orders, such as the pieces of one straight line. */
  private shuffleRuns(): void {
    const { items } = this.runs;
    for (let i = 2 * this.boxCount - 2, bits = 1; i > 0; i -= 2) {
      bits = (Math.imul(bits, 1664525) + 1013904223) | 0;
      const j = 2 * ((bits >>> 4) % (i / 2 + 1));
      const first = items[i];
      const size = items[i + 1];
      items[i] = items[j];
      items[i + 1] = items[j + 1];
      items[j] = first;
      items[j + 1] = size;
    }
  }

  /** Adds the segments that meet the query to `found`, and may stop once that is longer than `most`. */
  collect(query: Query, found: IntList, most: number): void {
    query.prepare(this.meanSize);
    if (this.oriented) this.oriented.collect(query, found, most);
    else this.walk(query, found, most);
  }

  private walk(query: Query, found: IntList, most: number): void {
    const { boxes, children, levelEnds } = this;
    const { ax, ay, bx, by, minX, minY, maxX, maxY, reachX, reachY } = query;
    const slanted = ax !== bx && ay !== by;
    this.searches++;
    let first = boxes.length / 4 - 1;
    let level = levelEnds.length - 1;
    for (let top = 0; found.length <= most; ) {
      const end = Math.min(first + NODE_SIZE, levelEnds[level]);
      for (let node = first; node < end; node++) {
        const i = 4 * node;
        if (boxes[i] > maxX || boxes[i + 2] < minX || boxes[i + 1] > maxY || boxes[i + 3] < minY) continue;
        if (slanted) {
          const off =
            (bx - ax) * (boxes[i + 1] + boxes[i + 3] - 2 * ay) - (by - ay) * (boxes[i] + boxes[i + 2] - 2 * ax);
          const width = boxes[i + 2] - boxes[i] + 2 * reachX;
          const height = boxes[i + 3] - boxes[i + 1] + 2 * reachY;
          if (Math.abs(off) > Math.abs(bx - ax) * height + Math.abs(by - ay) * width) continue;
        }
        if (level > 0) {
          pending[top++] = children[node] >> 2;
          pending[top++] = level - 1;
          continue;
        }
        const { xy, lastMet } = this;
        const start = this.runs.items[2 * children[node]];
        let size = this.runs.items[2 * children[node] + 1];
        if (size <= 0 && lastMet && lastMet[start] !== this.searches) {
          lastMet[start] = this.searches;
          size = 1;
        }
        query.collect(xy, start, start + size, found);
      }
      if (top === 0) return;
      level = pending[--top];
      first = pending[--top];
    }
  }
}
