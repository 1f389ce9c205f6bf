// Upright boxes tell little where they cover one another: among long diagonals, or the spokes of a hub. This tree
// gathers segments that are alike in size, place and direction, and holds each group in a box that is turned their way.
//
//     +--------/-/
//     |     /-/  |      an upright box, and the turned box in it
//     |  /-/     |
//     /-/--------+

import { IntList } from '../support/int-list.js';
import type { Query } from './query.js';

const LEAF_SIZE = 4;
/** Segments whose lengths differ by more than about this factor get separate roots, or the long would widen every box. */
const SIZE_STEP = 128;
/** Below this depth a group is simply halved, which bounds the depth on any input. */
const MOST_UNEVEN_DEPTH = 60;
/** A box is a unit vector along it, its centre along and across that vector, and its half length and half width. */
const BOX = 6;

/** Segments that all have an end at `x`, `y`. None is turned further from their box than the angle of this sine. */
interface Fan {
  x: number;
  y: number;
  sine: number;
  shortest: number;
}

export class OrientedTree {
  private readonly xy: Float64Array;
  private readonly segments: Int32Array;
  private readonly boxes: number[] = [];
  /**
   * The nodes are in depth-first order. For each, the node after its subtree and the start of its segments; a leaf's
   * segments end where those of the next node start.
   */
  private readonly nodes = new IntList();
  /** By node, where it is one. */
  private readonly fans: (Fan | undefined)[] = [];
  /** For each place in `segments`, while building: how far along and across its middle is, and how it tilts. */
  private keys: Float64Array;

  /** A segment is the number of its first vertex in `xy`. */
  constructor(xy: Float64Array, segments: number[]) {
    this.xy = xy;
    const bySize = new Map<number, number[]>();
    for (const segment of segments) {
      const length = Math.hypot(xy[2 * segment + 2] - xy[2 * segment], xy[2 * segment + 3] - xy[2 * segment + 1]);
      const size = Math.floor(Math.log(length) / Math.log(SIZE_STEP));
      if (!bySize.get(size)?.push(segment)) bySize.set(size, [segment]);
    }
    this.segments = new Int32Array(segments.length);
    this.keys = new Float64Array(3 * segments.length);
    let first = 0;
    for (const alike of bySize.values()) {
      this.segments.set(alike, first);
      this.addNode(first, first + alike.length, 0);
      first += alike.length;
    }
    this.nodes.pushPair(0, first);
    this.keys = new Float64Array(0);
  }

  private addNode(first: number, end: number, depth: number): void {
    const { nodes } = this;
    const node = nodes.length / 2;
    nodes.pushPair(0, first);
    this.addBox(first, end);
    this.fans.push(this.fanOf(node, first, end, 0) ?? this.fanOf(node, first, end, 2));
    if (end - first > LEAF_SIZE) {
      const parted = depth < MOST_UNEVEN_DEPTH ? this.part(first, end, this.boxes[BOX * node + 4]) : first;
      const middle = parted > first && parted < end ? parted : (first + end) >> 1;
      this.addNode(first, middle, depth + 1);
      this.addNode(middle, end, depth + 1);
    }
    nodes.items[2 * node] = nodes.length / 2;
  }

  /** The mean direction. Angles are doubled, so that opposite segments agree. */
  private angleOf(first: number, end: number): number {
    const { xy, segments } = this;
    let cosine = 0;
    let sine = 0;
    for (let i = first; i < end; i++) {
      const dx = xy[2 * segments[i] + 2] - xy[2 * segments[i]];
      const dy = xy[2 * segments[i] + 3] - xy[2 * segments[i] + 1];
      cosine += dx * dx - dy * dy;
      sine += 2 * dx * dy;
    }
    return Math.atan2(sine, cosine) / 2 || 0;
  }

  private addBox(first: number, end: number): void {
    const { xy, segments, keys } = this;
    const angle = this.angleOf(first, end);
    const x = Math.cos(angle);
    const y = Math.sin(angle);
    let back = Infinity;
    let front = -Infinity;
    let right = Infinity;
    let left = -Infinity;
    for (let i = first; i < end; i++) {
      const v = 2 * segments[i];
      const alongA = x * xy[v] + y * xy[v + 1];
      const alongB = x * xy[v + 2] + y * xy[v + 3];
      const acrossA = x * xy[v + 1] - y * xy[v];
      const acrossB = x * xy[v + 3] - y * xy[v + 2];
      back = Math.min(back, alongA, alongB);
      front = Math.max(front, alongA, alongB);
      right = Math.min(right, acrossA, acrossB);
      left = Math.max(left, acrossA, acrossB);
      keys[3 * i] = (alongA + alongB) / 2;
      keys[3 * i + 1] = (acrossA + acrossB) / 2;
      keys[3 * i + 2] = (alongB < alongA ? acrossA - acrossB : acrossB - acrossA) / 2;
    }
    const rounding = 2 ** -46 * (Math.abs(back) + Math.abs(front) + Math.abs(right) + Math.abs(left));
    this.boxes.push(
      x,
      y,
      (back + front) / 2,
      (right + left) / 2,
      (front - back) / 2 + rounding,
      (left - right) / 2 + rounding,
    );
  }

  /** The hub that it tries is the first segment's start, or with an `offset` of 2 its end. */
  private fanOf(node: number, first: number, end: number, offset: number): Fan | undefined {
    const { xy, segments, boxes } = this;
    const x = xy[2 * segments[first] + offset];
    const y = xy[2 * segments[first] + offset + 1];
    let sine = 0;
    let shortest = Infinity;
    for (let i = first; i < end; i++) {
      const v = 2 * segments[i];
      if ((xy[v] !== x || xy[v + 1] !== y) && (xy[v + 2] !== x || xy[v + 3] !== y)) return undefined;
      const dx = xy[v + 2] - xy[v];
      const dy = xy[v + 3] - xy[v + 1];
      const length = Math.sqrt(dx * dx + dy * dy);
      sine = Math.max(sine, Math.abs(boxes[BOX * node] * dy - boxes[BOX * node + 1] * dx) / length);
      shortest = Math.min(shortest, length);
    }
    return { x, y, sine, shortest };
  }

  /** Whether the query sets out from the hub of a fan, in a direction that is clear of all its segments. */
  private leavesFan(node: number, { ax, ay, bx, by, reachX, reachY }: Query): boolean {
    const fan = this.fans[node];
    if (!fan || ((fan.x !== ax || fan.y !== ay) && (fan.x !== bx || fan.y !== by))) return false;
    const length = Math.sqrt((bx - ax) ** 2 + (by - ay) ** 2);
    const sine = Math.abs(this.boxes[BOX * node] * (by - ay) - this.boxes[BOX * node + 1] * (bx - ax)) / length;
    return sine > fan.sine + (2 * (reachX + reachY)) / Math.min(length, fan.shortest);
  }

  /** Parts the segments at the mean of the key in which they differ most, and returns where the second part starts. */
  private part(first: number, end: number, halfLength: number): number {
    const { segments, keys } = this;
    let chosen = 0;
    let widest = -1;
    let mean = 0;
    for (let key = 0; key < 3; key++) {
      let least = Infinity;
      let most = -Infinity;
      let sum = 0;
      for (let i = 3 * first + key; i < 3 * end; i += 3) {
        least = Math.min(least, keys[i]);
        most = Math.max(most, keys[i]);
        sum += keys[i];
      }
      // Segments that lie beside each other for most of their length gain nothing from being parted along it.
      const spread = key === 0 && most - least < halfLength ? 0 : most - least;
      if (spread > widest) [chosen, widest, mean] = [key, spread, sum / (end - first)];
    }
    let middle = first;
    for (let i = first; i < end; i++) {
      if (keys[3 * i + chosen] >= mean) continue;
      const segment = segments[i];
      segments[i] = segments[middle];
      segments[middle++] = segment;
    }
    return middle;
  }

  /** Adds the segments that meet the query to `found`, and may stop once that is longer than `most`. */
  collect(query: Query, found: IntList, most: number): void {
    const { boxes, segments, xy } = this;
    const { items } = this.nodes;
    const { ax, ay, bx, by, reachX, reachY } = query;
    const count = this.nodes.length / 2 - 1;
    for (let node = 0; node < count && found.length <= most; ) {
      const i = BOX * node;
      const x = boxes[i];
      const y = boxes[i + 1];
      // The query's ends as seen from the box's centre, and the box grown by the query's reach.
      const acrossA = x * ay - y * ax - boxes[i + 3];
      const acrossB = x * by - y * bx - boxes[i + 3];
      const alongA = x * ax + y * ay - boxes[i + 2];
      const alongB = x * bx + y * by - boxes[i + 2];
      const width = boxes[i + 5] + Math.abs(y) * reachX + Math.abs(x) * reachY;
      const length = boxes[i + 4] + Math.abs(x) * reachX + Math.abs(y) * reachY;
      const along = alongB - alongA;
      const across = acrossB - acrossA;
      if (
        Math.abs(acrossA + acrossB) > 2 * width + Math.abs(across) ||
        Math.abs(alongA + alongB) > 2 * length + Math.abs(along) ||
        Math.abs(along * acrossA - across * alongA) > Math.abs(along) * width + Math.abs(across) * length ||
        (query.skipsSpokes && this.leavesFan(node, query))
      ) {
        node = items[2 * node];
        continue;
      }
      // An inner node starts where its first child does, so this is empty.
      for (let n = items[2 * node + 1]; n < items[2 * node + 3]; n++)
        query.collect(xy, segments[n], segments[n] + 1, found);
      node++;
    }
  }
}
