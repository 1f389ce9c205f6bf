// Where the straight course of a free end meets other lines, ahead of the end or behind it.

import type { Position } from 'geojson';

import {
  beside,
  compareDistances,
  comparePositions,
  inclusive,
  localDistance,
  plan,
} from '../../geometry/positions.js';
import { crossingPoint, fractionAlong, inLine, straddles, touches, within } from '../../geometry/segments.js';
import type { Space } from '../../geometry/space.js';
import { locationOn } from '../../network/locations.js';
import { compareInputOrder } from '../../network/merge.js';
import type { Edge, End, LineLocation } from '../../network/types.js';
import type { Workspace } from '../../network/workspace.js';
import type { Polyline, SegmentIndex } from '../../spatial/segment-index.js';

export interface Hit<Line> {
  landing: LineLocation<Line>;
  distance: number;
  /** The course runs through a vertex of the other line, which is hardly chance: the junction was there. */
  aimed: boolean;
}

export interface Reach {
  tolerance: number;
  /** Prefers aimed hits to nearer ones. */
  aim?: boolean;
}

/** A course is aimed at a vertex that it misses by this share of the tolerance, or of a shorter segment. */
const AIM = 1e-3;
/** In lengths of the segment that gives the course. It keeps the search narrow where the tolerance is far too large. */
const FURTHEST_AIM = 100;

/** The last vertex before the end that is far enough from it to give a direction; -1 when there is none. */
function headingIndex(workspace: Workspace, { edge, atStart, at }: End): number {
  const line = edge.coordinates;
  const slack = workspace.rounding(at);
  for (let n = 1; n < line.length; n++) {
    const index = atStart ? n : line.length - 1 - n;
    if (!within(beside(workspace.space, line[index], at), at, slack)) return index;
  }
  return -1;
}

/** The step in coordinates that takes an end one unit of distance further. */
export function headingOf(workspace: Workspace, end: End): { from: Position; step: Position } | undefined {
  const index = headingIndex(workspace, end);
  if (index < 0) return undefined;
  const from = beside(workspace.space, end.edge.coordinates[index], end.at);
  const length = localDistance(workspace.space, end.at, from);
  return { from, step: [(end.at[0] - from[0]) / length, (end.at[1] - from[1]) / length] };
}

/** The first vertex that is at least `distance` from an end, or else the furthest. */
export function pointBehind(space: Space, { edge, atStart, at }: End, distance: number): Position {
  const line = edge.coordinates;
  let [furthest, reached] = [at, 0];
  for (let n = 1; n < line.length && (reached < distance || reached === 0); n++) {
    const vertex = line[atStart ? n : line.length - 1 - n];
    const away = space.distance(at, vertex);
    if (away > reached) [furthest, reached] = [vertex, away];
  }
  return furthest;
}

export function touchesAny<Line extends Polyline>(
  workspace: Workspace,
  lines: SegmentIndex<Line>,
  at: Position,
  counts: (location: LineLocation<Line>, segment: number) => boolean = () => true,
): boolean {
  const slack = workspace.rounding(at);
  return lines.along(
    at,
    at,
    slack,
    (line, index, a, b) => touches(a, b, at, slack) && counts(locationOn(line, index, a, b, at, slack), index),
  );
}

/** The test of whether a place on a line is at an end's level and height. */
export function atLevelOf({ levels }: Workspace, end: End): (location: LineLocation) => boolean {
  const elevation = levels.ofEnd(end);
  return (location) => levels.agree(elevation, levels.of(location));
}

/** Whether a dangle already lies on a line of its level. */
export function touchesLine(workspace: Workspace, end: End): boolean {
  const heading = headingIndex(workspace, end);
  return touchesAny(workspace, workspace.segments, end.at, (location, segment) => {
    const isOwnEnd = location.edge === end.edge && (end.atStart ? segment < heading : segment >= heading);
    return !isOwnEnd && atLevelOf(workspace, end)(location);
  });
}

export class Course {
  /** How far to the side a meeting can be, in units of the coordinates. */
  readonly margin: number;
  private readonly from: Position;
  private readonly to: Position;
  private readonly rounding: number;
  private readonly aimWithin: number;

  constructor(workspace: Workspace, from: Position, to: Position, { tolerance, aim }: Reach) {
    this.from = from;
    this.to = to;
    this.rounding = workspace.rounding(to);
    this.aimWithin = aim
      ? Math.min(tolerance, FURTHEST_AIM * localDistance(workspace.space, to, from)) / workspace.space.scaleY
      : 0;
    this.margin = Math.max(this.rounding, AIM * this.aimWithin);
  }

  /** The locations where a segment meets the endless line through `from` and `to`. */
  meetings<Line>(edge: Line, index: number, a: Position, b: Position): LineLocation<Line>[] {
    const { from, to, rounding } = this;
    const size = Math.max(Math.abs(b[0] - a[0]), Math.abs(b[1] - a[1]));
    const slack = Math.max(rounding, AIM * Math.min(this.aimWithin, size));
    const locations: LineLocation<Line>[] = [];
    if (inLine(from, to, a, slack)) locations.push({ edge, index, t: 0, at: plan(a) });
    if (inLine(from, to, b, slack)) locations.push({ edge, index: index + 1, t: 0, at: plan(b) });
    if (straddles(from, to, a, b) && !locations.some(({ at }) => inLine(from, to, at, rounding))) {
      locations.push(locationOn(edge, index, a, b, crossingPoint(from, to, a, b), rounding));
    }
    return locations;
  }
}

const isEdge = (line: Polyline): line is Edge => 'attributes' in line;

function compareLines(a: Polyline | undefined, b: Polyline | undefined): number {
  if (a === b || !a || !b) return 0;
  const [ofA, ofB] = [a, b].map(({ coordinates }) =>
    [coordinates[0], coordinates[coordinates.length - 1]].sort(comparePositions),
  );
  const heading = (line: Polyline, lower: Position): number =>
    isEdge(line) && line.directed ? (line.coordinates[0] === lower ? 1 : 2) : 0;
  return (
    comparePositions(ofA[0], ofB[0]) ||
    comparePositions(ofA[1], ofB[1]) ||
    a.coordinates.length - b.coordinates.length ||
    heading(a, ofA[0]) - heading(b, ofB[0]) ||
    // The order of a search must not decide, since it differs from tile to tile.
    (isEdge(a) && isEdge(b) ? compareInputOrder(a.attributes, b.attributes) : 0)
  );
}

/** The better hit comes first. Ties go by place, so that the order of the lines does not decide. */
export function compareHits(a: Hit<Polyline | undefined>, b: Hit<Polyline | undefined>): number {
  return (
    Number(b.aimed) - Number(a.aimed) ||
    compareDistances(a.distance, b.distance) ||
    comparePositions(a.landing.at, b.landing.at) ||
    compareLines(a.landing.edge, b.landing.edge)
  );
}

export function betterHit<H extends Hit<Polyline | undefined>>(a: H | undefined, b: H | undefined): H | undefined {
  return a && b ? (compareHits(a, b) <= 0 ? a : b) : (a ?? b);
}

/** The nearest hit straight ahead of an end. The ray advances in steps, so a long one is no dearer than its hit. */
export function castRay<Line extends Polyline>(
  workspace: Workspace,
  lines: SegmentIndex<Line>,
  end: End,
  reach: Reach,
  counts: (landing: LineLocation<Line>) => boolean = () => true,
): Hit<Line> | undefined {
  const { space } = workspace;
  const heading = headingOf(workspace, end);
  if (!heading) return undefined;
  const course = new Course(workspace, heading.from, end.at, reach);
  const slack = workspace.rounding(end.at);
  const furthest = inclusive(space, reach.tolerance, end.at);
  const ahead = (distance: number): Position => [
    end.at[0] + heading.step[0] * distance,
    end.at[1] + heading.step[1] * distance,
  ];
  // On the sphere the scale changes along the ray, so it runs a little further than a hit may be.
  const length = furthest * 1.05;
  let best: Hit<Line> | undefined;
  const { stride } = workspace.scale;
  let step = 4 * stride;
  for (let start = 0; start < length && !(best && best.distance <= start); ) {
    const stop = Math.min(length, start + step);
    let met = 0;
    lines.along(ahead(start), ahead(stop), course.margin, (line, index, a, b) => {
      met++;
      for (const landing of course.meetings(line, index, a, b)) {
        if (fractionAlong(heading.from, end.at, landing.at) <= 1 || within(landing.at, end.at, slack)) continue;
        const distance = space.distance(end.at, landing.at);
        if (distance <= furthest && counts(landing))
          best = betterHit(best, { landing, distance, aimed: !!reach.aim && landing.t === 0 });
      }
    });
    start = stop;
    step *= met < 16 ? 2 : met > 64 && step > stride ? 0.5 : 1;
  }
  return best;
}
