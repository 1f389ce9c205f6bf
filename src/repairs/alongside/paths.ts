// A path is a whole line from one junction or dead end to the next, however many edges it is drawn as. Whether lines run
// side by side is judged on paths, so that it does not depend on where a file happens to break them.

import type { Position } from 'geojson';
import { beside, comparePositions, interpolate } from '../../geometry/positions.js';
import { closestPoint } from '../../geometry/segments.js';
import { locationOn, nodeOf } from '../../network/locations.js';
import { oppositeEnd } from '../../network/tails.js';
import type { Edge, End, LineLocation, NodeId } from '../../network/types.js';
import { endOf, type Workspace } from '../../network/workspace.js';
import { lastAtMost } from '../../support/search.js';
import { reverseChain, startAtLowest } from '../chains/chains.js';
import { onward } from './arms.js';

/** A place on a path: its point `index` when `t` is 0, otherwise the fraction `t` of the way to the next. */
export interface Station {
  path: Path;
  index: number;
  t: number;
  at: Position;
  /** The distance from the path's start. */
  mark: number;
}

export type Step = 1 | -1;

export class Path {
  /** The edges in order, each by the end at which the path enters it. */
  readonly legs: End[];
  /** The index of the point at which each leg starts. */
  readonly firsts: number[] = [];
  readonly points: Position[];
  readonly marks = [0];
  readonly length: number;
  private readonly workspace: Workspace;

  constructor(workspace: Workspace, legs: End[]) {
    const { marks, firsts } = this;
    const points = [legs[0].at];
    for (const { edge, atStart } of legs) {
      const line = edge.coordinates;
      firsts.push(points.length - 1);
      for (let n = 1; n < line.length; n++) {
        const point = line[atStart ? n : line.length - 1 - n];
        marks.push(marks[marks.length - 1] + workspace.space.distance(points[points.length - 1], point));
        points.push(point);
      }
    }
    this.workspace = workspace;
    this.legs = legs;
    this.points = points;
    this.length = marks[marks.length - 1];
  }

  vertex(index: number): Station {
    return { path: this, index, t: 0, at: this.points[index], mark: this.marks[index] };
  }

  /** The station at which the path stops, going this way. */
  last(step: Step): Station {
    return this.vertex(step > 0 ? this.points.length - 1 : 0);
  }

  /** The next vertex that is somewhere else. */
  next({ index, mark }: Station, step: Step): Station | undefined {
    const { marks } = this;
    let next = index;
    while (next >= 0 && next < marks.length && (marks[next] - mark) * step <= 0) next += step;
    return next >= 0 && next < marks.length ? this.vertex(next) : undefined;
  }

  /** The first vertex that is at least `distance` further on, or else the end. */
  beyond({ mark }: Station, step: Step, distance: number): Station {
    const index = lastAtMost(this.marks, mark + step * distance) + (step > 0 ? 1 : 0);
    return this.vertex(Math.min(Math.max(index, 0), this.points.length - 1));
  }

  /** The station on the segment from point `index` to the next that is closest to `target`. */
  foot(index: number, target: Position): Station {
    const { space } = this.workspace;
    const a = beside(space, this.points[index], target);
    const b = beside(space, this.points[index + 1], a);
    const on = locationOn(this, index, a, b, closestPoint(space, a, b, target), this.workspace.rounding(target));
    if (on.t === 0) return this.vertex(on.index);
    const mark = this.marks[index] + (this.marks[index + 1] - this.marks[index]) * on.t;
    return { path: this, index, t: on.t, at: on.at, mark };
  }

  legAt(mark: number): End {
    return this.legs[lastAtMost(this.firsts, lastAtMost(this.marks, mark))];
  }

  locationOf({ index, t, at }: Station): LineLocation {
    const n = lastAtMost(this.firsts, index);
    const { edge, atStart } = this.legs[n];
    const along = index - this.firsts[n];
    const place = [at[0], at[1]];
    if (atStart) return { edge, index: along, t, at: place };
    const back = edge.coordinates.length - 1 - along;
    return t === 0 ? { edge, index: back, t, at: place } : { edge, index: back - 1, t: 1 - t, at: place };
  }

  /** The path's own end, if the station is there. */
  endAt({ mark }: Station): End | undefined {
    return mark === 0 ? this.legs[0] : mark === this.length ? oppositeEnd(this.legs[this.legs.length - 1]) : undefined;
  }

  /** A false node too. */
  nodeAt(station: Station): NodeId | undefined {
    return station.t === 0 ? nodeOf(this.workspace.space, this.locationOf(station)) : undefined;
  }

  /** The nodes, false or not, on either side of a station. */
  nodesAround({ index }: Station): Station[] {
    const n = lastAtMost(this.firsts, index);
    return [this.vertex(this.firsts[n]), this.vertex(this.firsts[n + 1] ?? this.points.length - 1)];
  }

  heightAt(station: Station): number | undefined {
    const { edge, index, t } = this.locationOf(station);
    const line = edge.coordinates;
    return (t === 0 ? line[index] : interpolate(line[index], line[index + 1], t))[2];
  }
}

/** An order that owes nothing to that of the features. Paths of one course may differ in level and direction. */
export function comparePaths(a: Path, b: Path): number {
  if (a === b) return 0;
  for (let i = 0; i < a.points.length && i < b.points.length; i++) {
    const order = comparePositions(a.points[i], b.points[i]);
    if (order !== 0) return order;
  }
  const kindOf = ({ legs }: Path): string =>
    legs.map(({ edge, atStart }) => `${edge.attributes.level} ${edge.directed && (atStart ? 1 : 2)}`).join();
  const [ofA, ofB] = a.points.length === b.points.length ? [kindOf(a), kindOf(b)] : [a.points.length, b.points.length];
  return ofA === ofB ? a.legs[0].edge.id - b.legs[0].edge.id : ofA < ofB ? -1 : 1;
}

function runsDownhill({ points }: Path): boolean {
  let order = 0;
  for (let i = 0; order === 0 && i < points.length; i++)
    order = comparePositions(points[i], points[points.length - 1 - i]);
  return order > 0;
}

/** The paths of a network between two edits. Each is traced when first asked for. */
export class Paths {
  private readonly workspace: Workspace;
  private readonly kept: Set<NodeId>;
  private readonly known = new Map<Edge, { path: Path; leg: number }>();
  private readonly earlier: Paths['known'] | undefined;

  /** A path that has not changed since `earlier` is the same object. */
  constructor(workspace: Workspace, kept: Set<NodeId>, earlier?: Paths) {
    this.workspace = workspace;
    this.kept = kept;
    this.earlier = earlier?.known;
  }

  of(edge: Edge): Path {
    return this.placeOf(edge).path;
  }

  isCurrent(path: Path): boolean {
    const { edge } = path.legs[0];
    return !edge.dropped && this.of(edge) === path;
  }

  /** The index in its path of an edge's segment. */
  segmentOf(edge: Edge, index: number): number {
    const { path, leg } = this.placeOf(edge);
    return path.firsts[leg] + (path.legs[leg].atStart ? index : edge.coordinates.length - 2 - index);
  }

  stationOf({ edge, atStart }: End): Station {
    const { path, leg } = this.placeOf(edge);
    return path.vertex(path.firsts[leg] + (path.legs[leg].atStart === atStart ? 0 : edge.coordinates.length - 1));
  }

  private placeOf(edge: Edge): { path: Path; leg: number } {
    const known = this.known.get(edge);
    if (known) return known;
    const legs = this.trace(edge);
    const path = this.unchanged(legs) ?? this.uphill(legs);
    for (let leg = 0; leg < legs.length; leg++) this.known.set(path.legs[leg].edge, { path, leg });
    return this.placeOf(edge);
  }

  private unchanged(legs: End[]): Path | undefined {
    const path = this.earlier?.get(legs[0].edge)?.path;
    const isSame =
      path?.legs.length === legs.length && legs.every(({ edge }) => this.earlier?.get(edge)?.path === path);
    // A ring starts at its junction, if it has one, and that can change while its edges stay.
    return isSame && path.legs[0].node !== path.endAt(path.last(1))?.node ? path : undefined;
  }

  private uphill(legs: End[]): Path {
    const path = new Path(this.workspace, legs);
    return runsDownhill(path) ? new Path(this.workspace, reverseChain(legs)) : path;
  }

  private trace(edge: Edge): End[] {
    const after = (leg: End): End | undefined => onward(this.workspace, oppositeEnd(leg), this.kept);
    const ahead = [endOf(edge, true)];
    for (let leg = after(ahead[0]); leg; leg = after(leg)) {
      if (leg.edge === edge) return startAtLowest(ahead);
      ahead.push(leg);
    }
    const behind: End[] = [];
    for (let leg = after(endOf(edge, false)); leg; leg = after(leg)) behind.push(leg);
    return reverseChain(behind).concat(ahead);
  }
}
