// A feature's *cover* is a few boxes that hold its lines. Two features are *neighbours* when their covers come within
// the margin of each other. A long line gets several boxes, or it would be the neighbour of half a country.
//
//     +---+
//     | \ |
//     +---+---+
//         | \ |
//         +---+

import type { Position } from 'geojson';
import { type InputFeature, simpleGeometries } from '../../geojson/features.js';
import { type Box, emptyBox, extendBox } from '../../geometry/box.js';
import type { Space } from '../../geometry/space.js';

const MOST_BOXES_ON_SEGMENT = 64;

/** The lists of positions that may become edges. */
export function linesOf({ geometry }: InputFeature): Position[][] {
  if (geometry?.type === 'LineString') return geometry.coordinates?.length > 1 ? [geometry.coordinates] : [];
  return simpleGeometries(geometry)
    .flatMap((part) =>
      part.type === 'LineString' ? [part.coordinates] : part.type === 'MultiLineString' ? (part.coordinates ?? []) : [],
    )
    .filter((line) => line?.length > 1);
}

/** Adds the box as it lies between -180 and 180. Across the antimeridian that takes two. */
export function addWrapped({ period }: Space, box: Box, boxes: Box[]): Box[] {
  const [minX, minY, maxX, maxY] = box;
  if (period === 0 || (minX >= -period / 2 && maxX < period / 2)) boxes.push(box);
  else {
    const shift = period * Math.floor(minX / period + 0.5);
    boxes.push([minX - shift, minY, maxX - shift, maxY]);
    if (maxX - shift >= period / 2) boxes.push([minX - shift - period, minY, maxX - shift - period, maxY]);
  }
  return boxes;
}

/** The box with a margin, which is a distance. */
export function grown(space: Space, [minX, minY, maxX, maxY]: Box, margin: number): Box {
  const padX = space.reachX(Math.max(-minY, maxY), margin);
  const padY = margin / space.scaleY;
  return [minX - padX, minY - padY, maxX + padX, maxY + padY];
}

function coverLine(space: Space, line: Position[], width: number, boxes: Box[]): void {
  let [x, y] = line[0];
  let box: Box = [x, y, x, y];
  for (let i = 1; i < line.length; i++) {
    const fromX = x;
    const fromY = y;
    const dx = space.besideX(line[i][0], x) - x;
    const dy = line[i][1] - y;
    const steps = Math.min(Math.ceil(Math.min(Math.abs(dx), Math.abs(dy)) / width) || 1, MOST_BOXES_ON_SEGMENT);
    for (let step = 1; step <= steps; step++) {
      const toX = step < steps ? fromX + (dx * step) / steps : space.besideX(line[i][0], fromX);
      const toY = step < steps ? fromY + (dy * step) / steps : line[i][1];
      const wide = Math.max(box[2], toX) - Math.min(box[0], toX);
      const high = Math.max(box[3], toY) - Math.min(box[1], toY);
      if (wide > width && high > width && (i > 1 || step > 1)) {
        addWrapped(space, box, boxes);
        box = [x, y, x, y];
      }
      x = toX;
      y = toY;
      box[0] = Math.min(box[0], x);
      box[1] = Math.min(box[1], y);
      box[2] = Math.max(box[2], x);
      box[3] = Math.max(box[3], y);
    }
  }
  addWrapped(space, box, boxes);
}

/** One side of each box is at most about `width`, in units of the coordinates. */
export function coverOf(space: Space, lines: Position[][], width: number): Box[] {
  const boxes: Box[] = [];
  for (const line of lines) coverLine(space, line, width, boxes);
  return boxes;
}

/** Twice the size of an ordinary line, so that most have one box. */
export function coverWidth(sample: InputFeature[]): number {
  const sizes = sample.flatMap(linesOf).map((line) => {
    const [minX, minY, maxX, maxY] = extendBox(emptyBox(), line);
    return Math.max(maxX - minX, maxY - minY);
  });
  return 2 * Float64Array.from(sizes).sort()[sizes.length >> 1] || Infinity;
}
