// Two lines in one place need not meet: one may be a bridge, an upper floor or a deeper pipe. Every rule asks here
// whether they do.
//
//     level 1   ====+====           With portals, a and b are one node where their ends are identical. Without, or
//                   | a             where `zTolerance` says that their heights differ, each has a node of its own.
//     ground    ----+---- b

import type { Position } from 'geojson';
import { nextDistinct } from '../geometry/positions.js';
import type { Space } from '../geometry/space.js';
import type { EdgeAttributes, Level, LevelRules, LineLocation } from './types.js';

/** How high a line is at one of its points. */
export interface Elevation {
  level: Level;
  /** Only where heights count, and the point has one. */
  z: number | undefined;
}

const GROUND: Elevation = { level: undefined, z: undefined };
/** Between the ends of a ramp the level is not known. This equals no level, not even itself. */
const UNKNOWN_LEVEL = Number.NaN;

/** A lift has no extent in plan. It is an edge only where heights count. */
export function isLift({ attributes }: { attributes: EdgeAttributes }): boolean {
  return attributes.length === 0;
}

/** Each vertex that has a height, as the fraction of the way along its line, and that height. */
function heightsAlong(space: Space, line: Position[]): [along: number, z: number][] {
  const walked = [0];
  for (let i = 1; i < line.length; i++) walked.push(walked[i - 1] + space.distance(line[i - 1], line[i]));
  const length = walked[line.length - 1];
  return line.flatMap((vertex, i) =>
    vertex.length > 2 ? [[length > 0 ? walked[i] / length : Math.sign(i), vertex[2]]] : [],
  );
}

function staysNear(heights: [number, number][], other: [number, number][], tolerance: number): boolean {
  const slack = 1e-9;
  let first = 0;
  return heights.every(([along, z]) => {
    while (first < other.length && other[first][0] < along - slack) first++;
    const there: number[] = [];
    // A step has two heights in one place.
    for (let i = first; i < other.length && other[i][0] <= along + slack; i++) there.push(other[i][1]);
    if (there.length === 0) {
      if (first === 0 || first === other.length) return true;
      const [[from, low], [to, high]] = [other[first - 1], other[first]];
      there.push(low + ((high - low) * (along - from)) / (to - from));
    }
    const reach = tolerance + 1e-6 * Math.max(1, tolerance);
    return there.some((each) => each >= z - reach) && there.some((each) => each <= z + reach);
  });
}

/** Whether two lines with one course in plan keep within `tolerance` in height. A line without heights is at any. */
export function heightsMatch(space: Space, a: Position[], b: Position[], tolerance: number): boolean {
  if (a.every((vertex) => vertex.length < 3) || b.every((vertex) => vertex.length < 3)) return true;
  const [first, second] = [heightsAlong(space, a), heightsAlong(space, b)];
  return staysNear(first, second, tolerance) && staysNear(second, first, tolerance);
}

export class Levels {
  /** Lines of different levels connect at their ends. */
  readonly portals: boolean;
  readonly sharedVerticesConnect: boolean;
  readonly zTolerance: number | undefined;
  /** Several nodes may share a place. */
  readonly stacksNodes: boolean;
  private readonly space: Space;

  constructor(space: Space, { portals = true, sharedVerticesConnect = false, zTolerance }: LevelRules = {}) {
    this.space = space;
    this.portals = portals;
    this.sharedVerticesConnect = sharedVerticesConnect;
    this.zTolerance = zTolerance;
    this.stacksNodes = !portals || zTolerance !== undefined;
  }

  ofEnd({ edge, atStart }: { edge: { attributes: EdgeAttributes }; atStart: boolean }): Elevation {
    const { coordinates, level, endLevels } = edge.attributes;
    const vertex = coordinates[atStart ? 0 : coordinates.length - 1];
    return this.ofVertex(endLevels ? (endLevels[atStart ? 0 : 1] ?? undefined) : level, vertex);
  }

  ofVertex(level: Level, vertex: Position): Elevation {
    if (this.zTolerance !== undefined) return { level, z: vertex[2] };
    return level === undefined ? GROUND : { level, z: undefined };
  }

  of({ edge, index, t }: LineLocation): Elevation {
    const { coordinates: line, level, endLevels } = edge.attributes;
    if (endLevels) {
      const isEnd = (step: 1 | -1): boolean => t === 0 && !line[nextDistinct(this.space, line, index, step)];
      return isEnd(-1) || isEnd(1) ? this.ofEnd({ edge, atStart: isEnd(-1) }) : { level: UNKNOWN_LEVEL, z: undefined };
    }
    if (t === 0 || this.zTolerance === undefined) return this.ofVertex(level, line[index]);
    const z = line[index][2] + (line[index + 1][2] - line[index][2]) * t;
    return { level, z: Number.isNaN(z) ? undefined : z };
  }

  /** A point without a height is at any height. */
  heightsAgree(a: number | undefined, b: number | undefined): boolean {
    return a === undefined || b === undefined || Math.abs(a - b) <= (this.zTolerance as number) * (1 + 1e-9);
  }

  /** Whether a ray, a trim, a snap or a crossing may join lines at these elevations. */
  agree(a: Elevation, b: Elevation): boolean {
    return a.level === b.level && this.heightsAgree(a.z, b.z);
  }

  /** Whether ends at these elevations are one node when they are in one place. */
  connect(a: Elevation, b: Elevation): boolean {
    return (this.portals || a.level === b.level) && this.heightsAgree(a.z, b.z);
  }

  /** Sorts what is in one place into the groups that would be one node, whatever its order. */
  stack<Item>(items: Item[], elevationOf: (item: Item) => Elevation): Item[][] {
    if (!this.stacksNodes) return [items];
    const groups: { top: Elevation; items: Item[] }[] = [];
    const rising = items.map((item) => ({ item, at: elevationOf(item) }));
    // Those without a height come last, and join the lowest.
    rising.sort((a, b) => (a.at.z ?? Number.MAX_VALUE) - (b.at.z ?? Number.MAX_VALUE));
    for (const { item, at } of rising) {
      const group = groups.find(({ top }) => this.connect(top, at));
      if (!group) groups.push({ top: at, items: [item] });
      else if (group.items.push(item) && at.z !== undefined) group.top = at;
    }
    return groups.map((group) => group.items);
  }

  /** What tells a node from the others in its place. It is for users; the repairs ask the node's lines. */
  nodeAttributes(at: Position, { level, z }: Elevation): { x: number; y: number } {
    const place = { x: at[0], y: at[1] };
    if (!this.stacksNodes) return place;
    return { ...place, ...(z !== undefined && { z }), ...(!this.portals && level !== undefined && { level }) };
  }
}
