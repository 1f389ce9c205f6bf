// A join closes a loop with the shortest way round. Where that way never gets clear of itself, the join would only
// double a route that is there already.

import type { Position } from 'geojson';
import { beside, compareDistances, interpolate, lengthOf } from '../../geometry/positions.js';
import { closestPoint } from '../../geometry/segments.js';
import type { Space } from '../../geometry/space.js';
import { isLift } from '../../network/levels.js';
import type { Edge, NodeId } from '../../network/types.js';
import type { Workspace } from '../../network/workspace.js';
import { lastAtMost } from '../../support/search.js';
import { HUB } from './arms.js';
import { comparePaths, type Path, type Paths, type Station } from './paths.js';

/** The way round is looked for through this many junctions. */
const MOST_JUNCTIONS = 8;
/** In tolerances: a line with no other this near its middle is no side of a thin loop. */
const CLEAR = 3;

/** The last stretch of a way, and the way before it. */
interface Way {
  from: Station;
  to: Station;
  length: number;
  before: Way | undefined;
}

/** A node is a station on each of its paths. */
function isAt(station: Station, goal: Station): boolean {
  const node = goal.path.endAt(goal)?.node;
  return station === goal || (node !== undefined && node === station.path.endAt(station)?.node);
}

function runsAlone(workspace: Workspace, paths: Paths, path: Path, tolerance: number): boolean {
  const { points, marks, length } = path;
  if (length <= 2 * CLEAR * tolerance) return false;
  const index = lastAtMost(marks, length / 2);
  const next = beside(workspace.space, points[index + 1], points[index]);
  const middle = interpolate(points[index], next, (length / 2 - marks[index]) / (marks[index + 1] - marks[index]));
  const isOther = (edge: Edge, _index: number, a: Position, b: Position): boolean =>
    workspace.space.distance(middle, closestPoint(workspace.space, a, b, middle)) < CLEAR * tolerance &&
    paths.of(edge) !== path;
  return !workspace.segments.around(middle, middle, CLEAR * tolerance, isOther);
}

function wayRound(workspace: Workspace, paths: Paths, start: Station, goal: Station): Way | undefined {
  const open: Way[] = [];
  const setOut = (from: Station, before: Way | undefined): void => {
    const stops = [from.path.last(1), from.path.last(-1)].filter(({ mark }) => mark !== from.mark);
    for (const to of from.path === goal.path ? [goal, ...stops] : stops)
      open.push({ from, to, length: (before?.length ?? 0) + Math.abs(to.mark - from.mark), before });
  };
  setOut(start, undefined);
  for (const settled = new Set<NodeId>(); open.length > 0; ) {
    open.sort(
      (p, q) => compareDistances(q.length, p.length) || comparePaths(q.to.path, p.to.path) || q.to.mark - p.to.mark,
    );
    const way = open.pop() as Way;
    if (isAt(way.to, goal)) return way;
    const node = way.to.path.endAt(way.to)?.node as NodeId;
    if (settled.has(node) || settled.size === MOST_JUNCTIONS || workspace.degree(node) > HUB) continue;
    settled.add(node);
    for (const arm of workspace.endsAt(node)) if (!isLift(arm.edge)) setOut(paths.stationOf(arm), way);
  }
  return undefined;
}

/** From the goal back to the start, and to the goal again. */
function ringOf(last: Way): Position[] {
  const ring: Position[] = [];
  for (let way: Way | undefined = last; way; way = way.before) {
    const { from, to } = way;
    const step = from.mark < to.mark ? -1 : 1;
    for (let at: Station | undefined = to; at && (from.mark - at.mark) * step > 0; at = at.path.next(at, step))
      ring.push(at.at);
    ring.push(from.at);
  }
  return [...ring, ring[0]];
}

function meanWidth(space: Space, ring: Position[]): number {
  const [x0, y0] = ring[0];
  let twiceArea = 0;
  for (let i = 2; i < ring.length; i++) {
    const [a, b] = [ring[i - 1], ring[i]];
    twiceArea += (space.besideX(a[0], x0) - x0) * (b[1] - y0) - (space.besideX(b[0], x0) - x0) * (a[1] - y0);
  }
  return (Math.abs(twiceArea) * space.scaleX(y0) * space.scaleY) / lengthOf(space, ring);
}

/** One-ways, and lines on two levels, may well run that close, and need the join. */
export function closesThinLoop(
  workspace: Workspace,
  paths: Paths,
  start: Station,
  goal: Station,
  tolerance: number,
): boolean {
  const { path } = start;
  const closesOnItself = goal.path === path || isAt(path.last(1), goal) || isAt(path.last(-1), goal);
  if (!closesOnItself && runsAlone(workspace, paths, path, tolerance)) return false;
  const last = wayRound(workspace, paths, start, goal);
  if (!last) return false;
  const { level } = path.legAt(start.mark).edge.attributes;
  let oneWays = 0;
  let backwards = 0;
  for (let way: Way | undefined = last; way; way = way.before) {
    const { edge, atStart } = way.from.path.legAt((way.from.mark + way.to.mark) / 2);
    if (way.from.mark === way.to.mark) continue;
    if (edge.attributes.level !== level) return false;
    if (!edge.directed) continue;
    oneWays++;
    if (atStart !== way.from.mark < way.to.mark) backwards++;
  }
  const isCircuit = oneWays > 1 && (backwards === 0 || backwards === oneWays);
  return !isCircuit && meanWidth(workspace.space, ringOf(last)) < (tolerance / 2) * (1 - 1e-6);
}
