// From the sheet to pixels. Canvases and SVG renderers work in single precision, and close up a street ends millions of
// pixels away, so lines are cut to the viewport here, in double precision.

import type { Position } from 'geojson';
import type { Box } from '../../geometry/box.js';

export interface Viewport {
  /** On the sheet. */
  center: Position;
  /** Units of the sheet in one pixel. */
  resolution: number;
  width: number;
  height: number;
}

export interface Pen {
  moveTo(x: number, y: number): void;
  lineTo(x: number, y: number): void;
}

/** Pixels beyond the viewport that are still drawn, so that wide strokes and marks do not end in sight. */
const BLEED = 20;
/** Inner vertices closer than this many pixels to the last one drawn are left out. */
const DETAIL = 0.75;

export function pixelOf({ center, resolution, width, height }: Viewport, at: Position): Position {
  return [width / 2 + (at[0] - center[0]) / resolution, height / 2 - (at[1] - center[1]) / resolution];
}

export function inSight({ width, height }: Viewport, pixel: Position): boolean {
  return pixel[0] >= -BLEED && pixel[0] <= width + BLEED && pixel[1] >= -BLEED && pixel[1] <= height + BLEED;
}

/** The part of the sheet that is drawn. */
export function boxInSight({ center: [x, y], resolution, width, height }: Viewport): Box {
  const reachX = (width / 2 + BLEED) * resolution;
  const reachY = (height / 2 + BLEED) * resolution;
  return [x - reachX, y - reachY, x + reachX, y + reachY];
}

/** Draws the part of a segment that is in sight, by narrowing its range of fractions one axis at a time. */
function traceCut({ width, height }: Viewport, a: Position, b: Position, pen: Pen): void {
  let enters = 0;
  let leaves = 1;
  for (let axis = 0; axis < 2; axis++) {
    const step = b[axis] - a[axis];
    const low = (-BLEED - a[axis]) / step;
    const high = ((axis ? height : width) + BLEED - a[axis]) / step;
    enters = Math.max(enters, Math.min(low, high));
    leaves = Math.min(leaves, Math.max(low, high));
  }
  if (!(enters < leaves)) return;
  if (enters > 0) pen.moveTo(a[0] + (b[0] - a[0]) * enters, a[1] + (b[1] - a[1]) * enters);
  pen.lineTo(a[0] + (b[0] - a[0]) * leaves, a[1] + (b[1] - a[1]) * leaves);
}

export function trace(viewport: Viewport, path: Position[], pen: Pen): void {
  let from = pixelOf(viewport, path[0]);
  if (inSight(viewport, from)) pen.moveTo(from[0], from[1]);
  for (let i = 1; i < path.length; i++) {
    const to = pixelOf(viewport, path[i]);
    if (!inSight(viewport, from) || !inSight(viewport, to)) traceCut(viewport, from, to, pen);
    else if (i < path.length - 1 && Math.abs(to[0] - from[0]) + Math.abs(to[1] - from[1]) < DETAIL) continue;
    else pen.lineTo(to[0], to[1]);
    from = to;
  }
}
