// Arrowheads along the part of a line that is in sight, so that its direction shows at any magnification.

import type { Position } from 'geojson';
import { type Pen, trace, type Viewport } from './viewport.js';

/** In pixels: the distance between arrowheads. */
const SPACING = 180;
/** A stretch that is shorter than this many arrowheads gets none. */
const SHORTEST = 3.5;

function stretchesInSight(viewport: Viewport, path: Position[]): Position[][] {
  const stretches: Position[][] = [];
  trace(viewport, path, {
    moveTo: (x, y) => void stretches.push([[x, y]]),
    lineTo: (x, y) => void stretches.at(-1)?.push([x, y]),
  });
  return stretches;
}

/** Draws open arrowheads, `size` pixels long, that point from the start of the path to its end. */
export function traceArrows(viewport: Viewport, path: Position[], size: number, pen: Pen): void {
  for (const pixels of stretchesInSight(viewport, path)) {
    const steps = pixels.slice(1).map(([x, y], i) => Math.hypot(x - pixels[i][0], y - pixels[i][1]));
    const length = steps.reduce((sum, step) => sum + step, 0);
    if (length < SHORTEST * size) continue;
    const spacing = length / Math.ceil(length / SPACING);
    // Past the middle, so that a street drawn once each way shows two arrows and not a cross.
    let ahead = spacing / 2 + size;
    steps.forEach((step, i) => {
      const [dx, dy] = [0, 1].map((axis) => (pixels[i + 1][axis] - pixels[i][axis]) / step);
      for (; ahead < step; ahead += spacing) {
        // Clear of the bend behind it, where there is room.
        const tip = Math.max(ahead, Math.min(step, 2.5 * size));
        const [x, y] = [pixels[i][0] + dx * tip, pixels[i][1] + dy * tip];
        pen.moveTo(x - size * (dx + 0.6 * dy), y - size * (dy - 0.6 * dx));
        pen.lineTo(x, y);
        pen.lineTo(x - size * (dx - 0.6 * dy), y - size * (dy + 0.6 * dx));
      }
      ahead -= step;
    });
  }
}
