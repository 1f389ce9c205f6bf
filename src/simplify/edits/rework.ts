// One change to the streets. It collects the nodes that become one, the edges that go and the edges that get a new
// course, and then applies them together. Every other line at a node that moves is led to the new place.
//
//           |                    |
//     ------a------              |             a and b are joined at j, and the edge between them is removed.
//           |            --------j--------     The side streets follow by themselves.
//     ------b------              |
//           |                    |

import type { Position } from 'geojson';
import { plan, relocate, samePlace } from '../../geometry/positions.js';
import { piecesOf } from '../../network/pieces.js';
import type { Edge, EdgeAttributes, NodeId } from '../../network/types.js';
import { endOf } from '../../network/workspace.js';
import { Course, HAIR } from '../shapes/course.js';
import { thinned } from '../shapes/smoothing.js';
import type { StreetMap } from '../streets/street-map.js';
import { entryOf, exitOf, type Step, Track, uphill } from '../streets/track.js';
import { withoutEndNames } from './attributes.js';
import { pivotOf } from './tails.js';
import { bequeathTotals } from './totals.js';

interface Junction {
  at: Position;
  nodes: NodeId[];
}

export interface Line {
  attributes: EdgeAttributes;
  directed: boolean;
}

interface Redrawing {
  /** From the edge's source to its target. Its ends are put on their nodes. */
  points: Position[];
  finish?: (line: Line) => Line;
}

/** A cut this near to a node is made at the node. */
const NEAREST_CUT = 0.5;
/** How far a new node steps aside for one that is in its place already. */
const STEP_ASIDE = 0.05;

/** Makes a node on a track at once, and gives the track the two pieces. */
export function cut(map: StreetMap, track: Track, wanted: number): { node: NodeId; station: number } {
  const { workspace, ruler } = map;
  const index = track.indexAt(wanted);
  const leg = track.legs[index];
  if (wanted - leg.from < Math.min(NEAREST_CUT, leg.to - wanted)) return { node: entryOf(leg), station: leg.from };
  if (leg.to - wanted < NEAREST_CUT) return { node: exitOf(leg), station: leg.to };
  const { edge, forward } = leg;
  const station = workspace.nodeAt(track.course.at(wanted)) === undefined ? wanted : wanted + STEP_ASIDE;
  const [start, end] = forward ? [leg.from, leg.to] : [leg.to, leg.from];
  const courses = [track.course.slice(start, station), track.course.slice(station, end)].map((points) =>
    points.map((point) => ruler.beside(point, edge.coordinates[0])),
  );
  courses[0][0] = edge.coordinates[0];
  courses[1][courses[1].length - 1] = edge.coordinates[edge.coordinates.length - 1];
  const pieces = piecesOf(workspace, edge, courses);
  map.forgetEdge(edge);
  workspace.dropEdge(edge);
  const node = workspace.ensureNode(courses[1][0], workspace.levels.ofVertex(edge.attributes.level, courses[1][0]));
  workspace.addEdge(pieces[0], edge.source, node, edge.directed);
  workspace.addEdge(pieces[1], node, edge.target, edge.directed);
  const [first, second] = forward ? workspace.edges.slice(-2) : workspace.edges.slice(-2).reverse();
  track.legs.splice(index, 1, { ...leg, edge: first, to: station }, { ...leg, edge: second, from: station });
  map.touch(node);
  return { node, station };
}

export class Rework {
  readonly removed = new Set<Edge>();
  private readonly absorbed = new Set<Edge>();
  private readonly map: StreetMap;
  private readonly junctions = new Map<NodeId, Junction>();
  private readonly redrawn = new Map<Edge, Redrawing>();

  constructor(map: StreetMap) {
    this.map = map;
  }

  /** The nodes become one, at `at`. If one of them has been joined before, the others go where that goes. */
  join(nodes: NodeId[], at: Position): void {
    const known = nodes.flatMap((node) => this.junctions.get(node) ?? []);
    const all = new Set([...known.flatMap((junction) => junction.nodes), ...nodes]);
    const junction = { at: known[0]?.at ?? at, nodes: [...all] };
    for (const node of all) this.junctions.set(node, junction);
  }

  /** With `areAbsorbed`, another line has been given what they carry. */
  remove(edges: Edge[], areAbsorbed = false): void {
    for (const edge of edges) {
      this.removed.add(edge);
      if (areAbsorbed) this.absorbed.add(edge);
    }
  }

  /** `points` run as the step does. `finish` may change what the new line says. */
  redraw({ edge, forward }: Step, points: Position[], finish?: Redrawing['finish']): void {
    this.redrawn.set(edge, { points: forward ? points : points.toReversed(), finish });
  }

  /** Returns the nodes that the joined ones became. */
  apply(): NodeId[] {
    const { map } = this;
    const { workspace } = map;
    const joined = [...new Set(this.junctions.values())];
    for (const node of [...this.junctions.keys()]) this.leadTails(node);
    const old = [...this.removed, ...this.redrawn.keys()];
    // The streets that go on from a junction stay as they are, unless it is left with too few lines to be one.
    for (const edge of old) map.forgetEdge(edge);
    const placed = new Map<Junction | undefined, NodeId>();
    for (const junction of new Set(this.junctions.values())) placed.set(junction, this.place(junction));
    const nodeFor = (node: NodeId): NodeId => placed.get(this.junctions.get(node)) ?? node;
    const merges = (node: NodeId): boolean => (this.junctions.get(node)?.nodes.length ?? 0) > 1;

    const mark = map.fresh.length;
    for (const edge of old) workspace.dropEdge(edge);
    for (const [edge, { points, finish }] of this.redrawn) {
      const course = this.onNodes(edge, points);
      // A line between two nodes that became one may have shrunk to nothing, or to a way there and back.
      if (nodeFor(edge.source) === nodeFor(edge.target) && course.length < 4) {
        this.removed.add(edge);
        continue;
      }
      const [attributes] = piecesOf(workspace, edge, [course]);
      const line = { attributes, directed: edge.directed };
      const { attributes: said, directed } = finish?.(line) ?? line;
      const named = withoutEndNames(workspace.network, said, merges(edge.source), merges(edge.target));
      workspace.addEdge(named, nodeFor(edge.source), nodeFor(edge.target), directed, edge);
    }
    for (const { source, target } of this.removed)
      for (const node of [source, target]) if (workspace.degree(node) > 0) map.touch(node);
    for (const node of placed.values()) map.touch(node);
    for (const node of map.fresh.slice(mark)) map.forgetAt(node);
    const gone = [...this.removed].filter((edge) => !this.absorbed.has(edge));
    if (gone.length > 0)
      bequeathTotals(
        map,
        gone,
        gone.flatMap(({ source, target }) => [nodeFor(source), nodeFor(target)]),
      );
    workspace.sweep();
    return joined.map((junction) => placed.get(junction) as NodeId);
  }

  /** The node for a junction. It takes the attributes that users gave to the old ones. */
  private place(junction: Junction): NodeId {
    const { workspace, ruler, interchanges } = this.map;
    const { network, nodeKeys, nodeAttributes, levels, space } = workspace;
    const isTaken = (): boolean => workspace.nodesAt(junction.at).some((node) => !junction.nodes.includes(node));
    const stays = junction.nodes.find((node) => samePlace(space, workspace.placeOf(node), junction.at));
    while (stays === undefined && isTaken()) junction.at = ruler.moved(junction.at, [STEP_ASIDE, STEP_ASIDE / 3]);
    const level = levels.stacksNodes ? [...this.map.levelsAt(junction.nodes[0])][0] : undefined;
    const node = stays ?? workspace.ensureNode(plan(junction.at), levels.ofVertex(level, junction.at));
    for (const old of junction.nodes) {
      if (interchanges.has(old)) interchanges.add(node);
      for (const [name, value] of Object.entries(nodeAttributes[old]))
        if (!Object.hasOwn(nodeAttributes[node], name)) network.setNodeAttribute(nodeKeys[node], name, value);
    }
    return node;
  }

  /** A new course with its ends exactly on their nodes, on the side of the globe's seam where the edge was. */
  private onNodes(edge: Edge, points: Position[]): Position[] {
    const { space } = this.map.workspace;
    const line = points.map((point) => this.map.ruler.beside(point, edge.coordinates[0]));
    for (const atStart of [true, false]) {
      const { node, at } = endOf(edge, atStart);
      const to = this.junctions.get(node)?.at;
      const end = to ? relocate(space, at, to) : at;
      if (to && end.length > 2 && to.length > 2) end[2] = to[2];
      line[atStart ? 0 : line.length - 1] = end;
    }
    return line;
  }

  private isFree(edge: Edge): boolean {
    return !this.removed.has(edge) && !this.redrawn.has(edge) && !this.map.isFixed(edge);
  }

  /** Leads the lines at a node to its new place, and at once to that of their other end, if it moves too. */
  private leadTails(node: NodeId): void {
    const { map } = this;
    if (samePlace(map.workspace.space, map.workspace.placeOf(node), this.junctions.get(node)?.at as Position)) return;
    for (const edge of map.edgesAt(node)) {
      if (!this.isFree(edge)) continue;
      const steps = [{ edge, forward: edge.source === node }];
      for (let last = steps[0]; !this.junctions.has(exitOf(last)) && !map.isPinned(exitOf(last)); steps.push(last)) {
        const next = map.stepAfter(last);
        // A bridge begins where it did. So does each piece of a path, or it could be laid along another line.
        if (
          !next ||
          map.classOf(edge).path ||
          !this.isFree(next.edge) ||
          next.edge.attributes.level !== edge.attributes.level
        )
          break;
        last = next;
      }
      this.lead(steps);
    }
  }

  private lead(steps: Step[]): void {
    const { ruler } = this.map;
    const track = new Track(ruler, uphill(steps));
    const { course, length } = track;
    const [start, end] = [track.first, track.last].map((node) => this.junctions.get(node)?.at);
    const room = (start && end) || this.map.keepsMiddles ? length / 2 : length;
    const from = start ? pivotOf(course, start, room) : 0;
    const to = end ? length - pivotOf(new Course(ruler, course.points.toReversed()), end, room) : length;
    // Up to a pivot the line is drawn straight from its new end.
    const placeOf = (station: number): Position => {
      const at = course.at(station);
      if (start && station < from)
        return relocate(ruler.space, at, ruler.between(start, course.at(from), station / from));
      if (!end || station <= to) return at;
      return relocate(ruler.space, at, ruler.between(course.at(to), end, (station - to) / (length - to)));
    };
    for (const leg of track.legs) {
      const isLast = leg === track.legs.at(-1);
      if (leg.from >= from && leg.to <= to && !(start && leg === track.legs[0]) && !(end && isLast)) continue;
      const inner = leg.to > from && leg.from < to ? course.slice(Math.max(from, leg.from), Math.min(to, leg.to)) : [];
      const line = inner.length === 2 && to - from < HAIR ? inner.slice(1) : inner;
      if (leg.from < from || line.length === 0) line.unshift(placeOf(leg.from));
      if (leg.to > to || line.length < 2) line.push(placeOf(leg.to));
      // A pivot that makes no bend is no vertex.
      if (leg.from < from && line.length > 2) line.splice(0, 3, ...thinned(ruler, line.slice(0, 3)));
      if (leg.to > to && line.length > 2) line.splice(-3, 3, ...thinned(ruler, line.slice(-3)));
      this.redraw(leg, line);
      if (!isLast && (leg.to < from || leg.to > to)) this.join([exitOf(leg)], placeOf(leg.to));
    }
  }
}
