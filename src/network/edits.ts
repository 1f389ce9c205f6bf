// The edits that change a line's course: cut it, move an end, extend an end. They are collected, and each line is then
// redrawn once, however many edits it got.
//
//     a-----b-----c      cut at x and y, c extended to d      a--x   x--b--y   y--c--d

import type { Position } from 'geojson';
import { beside, hasExtent, interpolate, nextDistinct, relocate, samePlace } from '../geometry/positions.js';
import { side, within } from '../geometry/segments.js';
import { isLift } from './levels.js';
import { piecesOf } from './pieces.js';
import type { Edge, End, LineLocation, NodeId } from './types.js';
import { endOf, type Workspace } from './workspace.js';

interface Cut {
  location: LineLocation;
  split: boolean;
}

interface EndEdit {
  /** The new end; or, with `extend`, the vertices to add, from the old end outward. */
  places: Position[];
  extend: boolean;
  split: boolean;
  /** How many of the inner vertices next to a moved end go. */
  skips?: number;
}

interface Plan {
  cuts: Cut[];
  /** The places that the start and the finish are cut back to. */
  trims: [Position | undefined, Position | undefined];
  start?: EndEdit;
  finish?: EndEdit;
}

/** A line being drawn, and the vertices at which it is to be split. */
interface Draft {
  line: Position[];
  splits: { index: number; at: Position }[];
}

type Bound = { index: number; node: NodeId } | { index: number; at: Position };

export class Edits {
  private readonly workspace: Workspace;
  private readonly plans = new Map<Edge, Plan>();

  constructor(workspace: Workspace) {
    this.workspace = workspace;
  }

  /** Makes the line pass through `location.at`, and with `split` makes a node there. */
  cut(location: LineLocation, split = true): void {
    // A lift cannot bend, and the pieces of a ramp would have no level between them.
    if (isLift(location.edge) || location.edge.attributes.endLevels) return;
    this.planOf(location.edge).cuts.push({ location, split });
  }

  /** Cuts a line back from `end`. What is left is the same line, so it keeps its totals and the name of its end. */
  trim(end: End, location: LineLocation): void {
    this.cut(location);
    this.planOf(end.edge).trims[end.atStart ? 0 : 1] = location.at;
  }

  /** `skips` inner vertices next to the end go, which a line that is also cut cannot afford. */
  moveEnd(end: End, to: Position, skips = 0): void {
    if (samePlace(this.workspace.space, end.at, to)) return;
    this.planOf(end.edge)[end.atStart ? 'start' : 'finish'] = { places: [to], extend: false, split: false, skips };
  }

  /** With `split`, each added vertex becomes a node. */
  extendEnd(end: End, places: Position[], split: boolean): void {
    this.planOf(end.edge)[end.atStart ? 'start' : 'finish'] = { places, extend: true, split };
  }

  /** `onRedrawn` gets each line that changed, and its pieces in order from its source. */
  apply(onRedrawn?: (edge: Edge, pieces: Edge[]) => void): void {
    const { edges } = this.workspace;
    // In the order of the edges, not that in which an index found the faults: it becomes the order of the pieces.
    for (const edge of [...this.plans.keys()].sort((a, b) => a.id - b.id)) {
      const mark = edges.length;
      this.redraw(edge, this.planOf(edge));
      if (edge.dropped) onRedrawn?.(edge, edges.slice(mark));
    }
    this.workspace.sweep();
  }

  private planOf(edge: Edge): Plan {
    let plan = this.plans.get(edge);
    if (!plan) {
      plan = { cuts: [], trims: [undefined, undefined], start: undefined, finish: undefined };
      this.plans.set(edge, plan);
    }
    return plan;
  }

  private redraw(edge: Edge, plan: Plan): void {
    const { workspace } = this;
    const course = this.withMovedEnds(edge, plan);
    const onlyMoves = plan.cuts.length === 0 && !plan.start?.extend && !plan.finish?.extend;
    const draft: Draft = { line: onlyMoves ? course : [], splits: [] };
    if (plan.start?.extend) this.drawExtension(draft, endOf(edge, true), plan.start);
    if (!onlyMoves) this.drawCourse(draft, course, plan);
    if (plan.finish?.extend) this.drawExtension(draft, endOf(edge, false), plan.finish);

    const { line } = draft;
    const splits = onlyMoves ? draft.splits : this.splitsWithExtent(draft);
    const unchanged =
      line.length === edge.coordinates.length && line.every((vertex, i) => vertex === edge.coordinates[i]);
    if (unchanged && splits.length === 0) return;

    if (plan.start) this.noteRedrawn(line, 0, 1);
    if (plan.finish) this.noteRedrawn(line, line.length - 1, -1);
    // Each bound is a vertex at which a piece starts or stops. Those between the ends are still to become nodes.
    const bounds: Bound[] = [
      { index: 0, node: plan.start ? this.nodeFor(endOf(edge, true), plan.start) : edge.source },
      ...splits,
      { index: line.length - 1, node: plan.finish ? this.nodeFor(endOf(edge, false), plan.finish) : edge.target },
    ];
    const isTrim = (bound: Bound, to: Position | undefined): boolean =>
      bounds.length > 2 && !!to && 'at' in bound && samePlace(workspace.space, bound.at, to);
    if (isTrim(bounds[1], plan.trims[0])) bounds.shift();
    if (isTrim(bounds[bounds.length - 2], plan.trims[1])) bounds.pop();
    const courses = onlyMoves ? [line] : bounds.slice(1).map(({ index }, n) => line.slice(bounds[n].index, index + 1));
    const pieces = piecesOf(workspace, edge, courses);
    workspace.dropEdge(edge);
    const nodes = bounds.map((bound) =>
      'node' in bound
        ? bound.node
        : workspace.ensureNode(bound.at, workspace.levels.ofVertex(edge.attributes.level, line[bound.index])),
    );
    for (let n = 0; n < pieces.length; n++)
      workspace.addEdge(pieces[n], nodes[n], nodes[n + 1], edge.directed, pieces.length === 1 ? edge : undefined);
  }

  /** A cut that is off its line bends it. Even a bend by rounding alone can bring it onto another vertex. */
  private noteBend(course: Position[], { index, t, at }: LineLocation): void {
    const { space, redrawn } = this.workspace;
    const a = beside(space, course[index], at);
    if (t === 0 ? within(a, at, 0) : side(a, beside(space, course[index + 1], at), at) === 0) return;
    for (const to of [course[t === 0 ? index - 1 : index], course[index + 1]]) {
      if (to) redrawn.push({ from: at, to: beside(space, to, at) });
    }
  }

  private noteRedrawn(line: Position[], end: number, step: 1 | -1): void {
    const { space, redrawn } = this.workspace;
    // A steep line whose ends have come to one place in plan is now a lift.
    const next = line[nextDistinct(space, line, end, step)] ?? line[end];
    redrawn.push({ from: line[end], to: beside(space, next, line[end]) });
  }

  /** Repeats of an end vertex move with it; left behind they would make a spur. */
  private withMovedEnds(edge: Edge, { start, finish }: Plan): Position[] {
    const { space } = this.workspace;
    const old = edge.coordinates;
    const line = old.slice();
    const move = (end: number, step: 1 | -1, to: Position): void => {
      const inner = nextDistinct(space, old, end, step);
      for (let i = end; i !== inner; i += step) line[i] = relocate(space, old[i], to);
    };
    if (start && !start.extend) move(0, 1, start.places[0]);
    if (finish && !finish.extend) move(line.length - 1, -1, finish.places[0]);
    if (start?.skips || finish?.skips) {
      line.splice(line.length - 1 - (finish?.skips ?? 0), finish?.skips ?? 0);
      line.splice(1, Math.min(start?.skips ?? 0, line.length - 2));
    }
    return line;
  }

  private drawExtension({ line, splits }: Draft, end: End, { places, split }: EndEdit): void {
    const { space } = this.workspace;
    for (const at of end.atStart ? places.toReversed() : places) {
      if (split) splits.push({ index: line.length, at });
      line.push(relocate(space, end.at, at));
    }
  }

  private drawCourse({ line, splits }: Draft, course: Position[], { cuts, start, finish }: Plan): void {
    const { space } = this.workspace;
    cuts.sort((a, b) => a.location.index - b.location.index || a.location.t - b.location.t);
    // An end and its repeats belong to the node, which a cut neither moves nor needs to make.
    const firstInner = start?.extend ? 0 : nextDistinct(space, course, 0, 1);
    const lastInner = finish?.extend ? course.length : nextDistinct(space, course, course.length - 1, -1);
    let next = 0;
    for (let index = 0; index < course.length; index++) {
      const vertex = course[index];
      let claimed = false;
      line.push(vertex);
      for (; next < cuts.length && cuts[next].location.index === index; next++) {
        const { location, split } = cuts[next];
        const { t, at } = location;
        if (t === 0 && (index < firstInner || index > lastInner)) continue;
        if (!samePlace(space, line[line.length - 1], at)) {
          if (t === 0 && !claimed) line.pop();
          line.push(relocate(space, t === 0 ? vertex : this.between(vertex, course[index + 1], t), at));
        }
        claimed = true;
        this.noteBend(course, location);
        if (split) splits.push({ index: line.length - 1, at });
      }
    }
  }

  private between(a: Position, b: Position, t: number): Position {
    const { space } = this.workspace;
    const vertex = interpolate(a, b, t);
    // A segment that jumps the seam is taken the short way.
    if (beside(space, b, a) !== b) vertex[0] = t < 0.5 ? a[0] : b[0];
    return vertex;
  }

  /** Leaves out the splits that would cut off a piece of no length. */
  private splitsWithExtent({ line, splits }: Draft): Draft['splits'] {
    const { space } = this.workspace;
    const kept: Draft['splits'] = [];
    const spans = (last: number): boolean => hasExtent(space, line.slice(kept.at(-1)?.index ?? 0, last + 1));
    for (const split of splits) if (spans(split.index)) kept.push(split);
    if (kept.length > 0 && !spans(line.length - 1)) kept.pop();
    return kept;
  }

  /** The node of an edited end. It takes over those of the old node's attributes that it lacks. */
  private nodeFor(end: End, { places }: EndEdit): NodeId {
    const { network, nodeKeys, nodeAttributes, levels } = this.workspace;
    const node = this.workspace.ensureNode(places[places.length - 1], levels.ofEnd(end));
    const attributes = nodeAttributes[end.node];
    for (const name in attributes) {
      if (!Object.hasOwn(nodeAttributes[node], name)) network.setNodeAttribute(nodeKeys[node], name, attributes[name]);
    }
    return node;
  }
}
