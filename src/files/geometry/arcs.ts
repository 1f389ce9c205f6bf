// Circular arcs as lines. An arc is three positions: its start, one on the way, and its end. All three stay vertices,
// bit for bit, and an arc that is drawn backwards gets the same vertices, so that it is still a duplicate.

import type { Position } from 'geojson';
import { comparePositions } from '../../geometry/positions.js';
import { NetmendError } from '../../support/errors.js';

/** The most that one segment turns: 2 degrees, which loses 0.005% of the length. */
const STEP = Math.PI / 90;
const TURN = 2 * Math.PI;
/** An arc of 32 bytes can become 180 vertices. */
const MAX_ARC_VERTICES = 2 ** 21;

/** The centre, from `a`, or nothing for three positions in a row. */
function centreOffset(a: Position, b: Position, c: Position): Position | undefined {
  const [bx, by, cx, cy] = [b[0] - a[0], b[1] - a[1], c[0] - a[0], c[1] - a[1]];
  // A whole circle is given by two opposite positions.
  if (cx === 0 && cy === 0) return [bx / 2, by / 2];
  const cross = bx * cy - by * cx;
  const [bb, cc] = [bx * bx + by * by, cx * cx + cy * cy];
  if (!(Math.abs(cross) > 1e-12 * Math.sqrt(bb * cc))) return undefined;
  return [(cy * bb - by * cc) / (2 * cross), (bx * cc - cx * bb) / (2 * cross)];
}

function arc(a: Position, b: Position, c: Position): Position[] {
  if (comparePositions(a, c) > 0) return arc(c, b, a).reverse();
  const offset = centreOffset(a, b, c);
  if (!offset) return [a, b, c];
  const [x, y] = [a[0] + offset[0], a[1] + offset[1]];
  const radius = Math.hypot(offset[0], offset[1]);
  const sense = (b[0] - a[0]) * (c[1] - a[1]) < (b[1] - a[1]) * (c[0] - a[0]) ? -1 : 1;
  const line = [a];
  for (const [from, to] of [
    [a, b],
    [b, c],
  ]) {
    const start = Math.atan2(from[1] - y, from[0] - x);
    const sweep = (sense * (Math.atan2(to[1] - y, to[0] - x) - start) + TURN) % TURN;
    const steps = Math.ceil(sweep / STEP - 1e-9);
    for (let step = 1; step < steps; step++) {
      const angle = start + (sense * sweep * step) / steps;
      const vertex = [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
      for (let axis = 2; axis < Math.min(from.length, to.length); axis++)
        vertex.push(from[axis] + ((to[axis] - from[axis]) * step) / steps);
      line.push(vertex);
    }
    line.push(to);
  }
  return line;
}

/** Turns the circular strings of one geometry into lines, and counts their vertices. */
export class Arcs {
  vertices = 0;

  toLine(controls: Position[]): Position[] {
    if (controls.length > 0 && (controls.length < 3 || controls.length % 2 === 0))
      throw new NetmendError(`has a circular string of ${controls.length} positions, where 3, 5, 7 and so on belong`);
    const line = controls.slice(0, 1);
    for (let i = 2; i < controls.length; i += 2) {
      const vertices = arc(controls[i - 2], controls[i - 1], controls[i]).slice(1);
      this.vertices += vertices.length;
      if (this.vertices > MAX_ARC_VERTICES)
        throw new NetmendError(`has arcs of more than ${MAX_ARC_VERTICES} vertices, which is the limit`);
      line.push(...vertices);
    }
    return line;
  }
}
