// A frame lays positions out on a flat sheet. It only shifts and stretches the axes, so a segment that is straight in
// longitude and latitude stays straight, and an end that lies on a line is drawn on it at any magnification.

import type { Position } from 'geojson';
import { type Box, emptyBox, extendBox } from '../../geometry/box.js';
import { type Space, type SpaceName, spaces } from '../../geometry/space.js';

export interface Frame {
  space: SpaceName;
  /** The position in the middle of the sheet. Distances on the sheet are true there. */
  origin: Position;
}

/** The meridian opposite the widest stretch of longitude that no line visits, so that the sheet cuts through none. */
function centralMeridian(space: Space, lines: Position[][]): number {
  const visited = new Uint8Array(360);
  for (const line of lines) {
    for (let i = 0; i < line.length; i++) {
      const x = line[i][0];
      const previous = space.besideX(line[Math.max(i - 1, 0)][0], x);
      for (let degree = Math.floor(Math.min(x, previous)); degree <= Math.max(x, previous); degree++) {
        visited[((degree % 360) + 360) % 360] = 1;
      }
    }
  }
  let widest = 0;
  let cut = 180;
  for (let degree = 0, run = 0; degree < 720; degree++) {
    run = visited[degree % 360] ? 0 : run + 1;
    if (run > widest) [widest, cut] = [run, degree + 1 - run / 2];
  }
  return space.besideX(cut + 180, 0);
}

/** The line without jumps at the seam, starting within half a turn of `meridian`. */
function unwrap(space: Space, line: Position[], meridian: number): Position[] {
  if (!space.period) return line;
  let previous = meridian;
  return line.map(([x, y]) => {
    previous = space.besideX(x, previous);
    return [previous, y];
  });
}

export function frameAround(space: Space, lines: Position[][]): Frame {
  if (lines.length === 0) return { space: space.name, origin: [0, 0] };
  const meridian = space.period ? centralMeridian(space, lines) : 0;
  const box = emptyBox();
  for (const line of lines) extendBox(box, unwrap(space, line, meridian));
  return { space: space.name, origin: middleOf(box) };
}

export function middleOf([minX, minY, maxX, maxY]: Box): Position {
  return [(minX + maxX) / 2, (minY + maxY) / 2];
}

export function projectLine({ space: name, origin }: Frame, line: Position[]): Position[] {
  const space = spaces[name];
  const scaleX = space.scaleX(origin[1]);
  return unwrap(space, line, origin[0]).map(([x, y]) => [(x - origin[0]) * scaleX, (y - origin[1]) * space.scaleY]);
}

export function project(frame: Frame, position: Position): Position {
  return projectLine(frame, [position])[0];
}

/** The distance on the ground that one unit from west to east covers, at the height `y` of the sheet. */
export function groundScale({ space: name, origin }: Frame, y: number): number {
  const space = spaces[name];
  return Math.abs(space.scaleX(origin[1] + y / space.scaleY)) / space.scaleX(origin[1]);
}
