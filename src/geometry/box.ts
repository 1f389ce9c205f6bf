import type { Position } from 'geojson';

export type Box = [minX: number, minY: number, maxX: number, maxY: number];

export function emptyBox(): Box {
  return [Infinity, Infinity, -Infinity, -Infinity];
}

export function extendBox(box: Box, line: Position[]): Box {
  for (let i = 0; i < line.length; i++) {
    const x = line[i][0];
    const y = line[i][1];
    if (x < box[0]) box[0] = x;
    if (y < box[1]) box[1] = y;
    if (x > box[2]) box[2] = x;
    if (y > box[3]) box[3] = y;
  }
  return box;
}

export function boxesMeet(a: Box, b: Box): boolean {
  return a[0] <= b[2] && b[0] <= a[2] && a[1] <= b[3] && b[1] <= a[3];
}

/** The box of a segment, grown by `slack` in units of the coordinates. */
export function boxOf(a: Position, b: Position, slack: number): Box {
  return [
    Math.min(a[0], b[0]) - slack,
    Math.min(a[1], b[1]) - slack,
    Math.max(a[0], b[0]) + slack,
    Math.max(a[1], b[1]) + slack,
  ];
}
