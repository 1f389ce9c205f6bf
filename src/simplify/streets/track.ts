// A track is a row of edges with one course. Each edge is a leg of it, from one station to another.
//
//     0        40             110
//     o---->----o------<-------o        two legs, the second against its edge

import type { Position } from 'geojson';
import { comparePositions } from '../../geometry/positions.js';
import type { Edge, NodeId } from '../../network/types.js';
import { Course } from '../shapes/course.js';
import type { Ruler } from '../shapes/ruler.js';

export interface Step {
  edge: Edge;
  /** From the edge's source to its target. */
  forward: boolean;
}

export interface Leg extends Step {
  from: number;
  to: number;
}

export const entryOf = ({ edge, forward }: Step): NodeId => (forward ? edge.source : edge.target);
export const exitOf = ({ edge, forward }: Step): NodeId => (forward ? edge.target : edge.source);

export function backwards(steps: Step[]): Step[] {
  return steps.map(({ edge, forward }) => ({ edge, forward: !forward })).reverse();
}

export function vertexOf({ edge: { coordinates }, forward }: Step, n: number): Position {
  return coordinates[forward ? n : coordinates.length - 1 - n];
}

/** The same steps, in a direction that the order and the direction of the features have no say in. */
export function uphill(steps: Step[]): Step[] {
  const [first, last] = [steps[0], backwards(steps.slice(-1))[0]];
  const order =
    comparePositions(vertexOf(first, 0), vertexOf(last, 0)) || comparePositions(vertexOf(first, 1), vertexOf(last, 1));
  return order > 0 ? backwards(steps) : steps;
}

export function pointsOf(steps: Step[]): Position[] {
  if (steps.length === 1 && steps[0].forward) return steps[0].edge.coordinates;
  const points: Position[] = [];
  for (const { edge, forward } of steps) {
    const line = edge.coordinates;
    for (let i = points.length === 0 ? 0 : 1; i < line.length; i++)
      points.push(line[forward ? i : line.length - 1 - i]);
  }
  return points;
}

export class Track {
  readonly course: Course;
  readonly legs: Leg[];
  readonly first: NodeId;
  readonly last: NodeId;
  readonly length: number;

  constructor(ruler: Ruler, steps: Step[]) {
    this.course = new Course(ruler, pointsOf(steps));
    this.length = this.course.length;
    const { stations } = this.course;
    let vertex = 0;
    this.legs = steps.map(({ edge, forward }) => {
      const from = stations[vertex];
      vertex += edge.coordinates.length - 1;
      return { edge, forward, from, to: stations[vertex] };
    });
    this.first = entryOf(steps[0]);
    this.last = exitOf(steps[steps.length - 1]);
  }

  get edges(): Edge[] {
    return this.legs.map(({ edge }) => edge);
  }

  indexAt(station: number): number {
    let low = 0;
    for (let high = this.legs.length - 1; low < high; ) {
      const middle = (low + high) >> 1;
      if (this.legs[middle].to <= station) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  legAt(station: number): Leg {
    return this.legs[this.indexAt(station)];
  }

  /** The legs that have some length between two stations. */
  legsBetween(from: number, to: number): Leg[] {
    return this.legs.slice(this.indexAt(from), this.indexAt(to) + 1).filter((leg) => leg.from < to);
  }

  /** The nodes from one station to another, both included. */
  nodesBetween(from: number, to: number): { node: NodeId; station: number }[] {
    const legs = this.legs.slice(this.indexAt(from), this.indexAt(to) + 1);
    const nodes = legs.map((leg) => ({ node: exitOf(leg), station: leg.to }));
    nodes.unshift({ node: entryOf(legs[0]), station: legs[0].from });
    return nodes.filter(({ station }) => station >= from && station <= to);
  }
}
