// The network read as streets. A street runs from one junction or dead end to the next, through any false nodes. The
// map works each out when it is first asked for, and forgets it when an edit touches it; the graph is the only state.

import type { Position } from 'geojson';
import { comparePositions } from '../../geometry/positions.js';
import { isLift } from '../../network/levels.js';
import { compareInputOrder } from '../../network/merge.js';
import { semanticsOf } from '../../network/space-of.js';
import type { Edge, Level, NodeId } from '../../network/types.js';
import type { Workspace } from '../../network/workspace.js';
import { type Direction, directionOf, type OnewayColumn } from '../../properties/oneway.js';
import { isEmpty, own } from '../../properties/values.js';
import { spellBigInt } from '../../support/errors.js';
import { compareLines } from '../shapes/course.js';
import type { Ruler } from '../shapes/ruler.js';
import { classOf, type RoadClass, UNCLASSED } from './classes.js';
import { backwards, exitOf, type Step, Track, uphill, vertexOf } from './track.js';

/** A course without the vertices that hardly shape it. Those that are left keep their stations. */
export interface Sketch {
  points: Position[];
  stations: number[];
}

export class Street extends Track {
  /** That of most of its length. */
  roadClass: RoadClass = UNCLASSED;
  /** Whether it can be travelled from its first node to its last, and back. */
  ahead = true;
  back = true;
  /** Some edge of it must stay as it is. */
  fixed = false;
  /** An edit has changed it since. */
  stale = false;
  /** For sorting and gathering many streets quickly. */
  readonly x = this.course.start[0];
  lastGathered = 0;
  /** What a survey draws for it, once one has. */
  sketch: Sketch | undefined = undefined;
  /** Leaving its first node, and leaving its last. */
  readonly arms: [Arm, Arm] = [
    { street: this, forward: true, partner: undefined, pairedAmong: undefined },
    { street: this, forward: false, partner: undefined, pairedAmong: undefined },
  ];
}

/** A street as it leaves one of its ends. */
export interface Arm {
  readonly street: Street;
  readonly forward: boolean;
  /** What `partnerOf` last found, and among which arms. */
  partner: Arm | undefined;
  pairedAmong: Arm[] | undefined;
}

export const rootOf = ({ street, forward }: Arm): NodeId => (forward ? street.first : street.last);
export const tipOf = ({ street, forward }: Arm): NodeId => (forward ? street.last : street.first);
export const otherArm = ({ street, forward }: Arm): Arm => street.arms[forward ? 1 : 0];
export const stepsOf = ({ street, forward }: Arm): Step[] => (forward ? street.legs : backwards(street.legs));
export const leadsOut = ({ street, forward }: Arm): boolean => (forward ? street.ahead : street.back);
export const isOneWay = ({ ahead, back }: Street): boolean => ahead !== back;

/** What may tell apart two lines on one course. */
function traitsOf(track: Track): string {
  const { roadClass, ahead, back } = track as Partial<Street>;
  const legs = track.legs.map(({ edge, forward }) => [edge.attributes.level, edge.directed && forward, edge.directed]);
  return JSON.stringify([roadClass?.rank, ahead, back, legs, track.legs[0].edge.attributes.properties], spellBigInt);
}

export function compareStreets(a: Track, b: Track): number {
  return (
    compareLines(a.course.points, b.course.points) ||
    traitsOf(a).localeCompare(traitsOf(b), 'en') ||
    compareInputOrder(a.legs[0].edge.attributes, b.legs[0].edge.attributes)
  );
}

export interface MapOptions {
  ruler: Ruler;
  /** The nodes that must stay where they are. */
  kept: Set<NodeId>;
  /** The edges that must stay as they are. */
  fixed: Set<Edge>;
  roadClass?: string | false;
  /** A street that is led to a moved node keeps its middle, so that it never comes to lie on another. */
  keepsMiddles?: boolean;
}

export class StreetMap {
  readonly workspace: Workspace;
  readonly ruler: Ruler;
  /** Whether the data says which lines are one-ways, so that the others are known to be two-way. */
  hasOneWays = false;
  readonly kept: Set<NodeId>;
  readonly keepsMiddles: boolean;
  /** The nodes that edits have placed, or have taken a line from. */
  readonly touched = new Set<NodeId>();
  /** Those that were touched since false nodes were last removed. */
  readonly fresh: NodeId[] = [];
  /** The nodes that stand for ramps, where a road used to pass over another. */
  readonly interchanges = new Set<NodeId>();
  private readonly options: MapOptions;
  private readonly pinned: Set<NodeId>;
  private readonly streets: (Street | undefined)[] = [];
  private readonly arms: (Arm[] | undefined)[] = [];
  private readonly classes: RoadClass[] = [];
  private readonly components: number[] = [];
  private edgesJoined = 0;
  private calls = 0;
  /** The properties that give directions, where the graph has none. */
  private readonly oneways: OnewayColumn[];

  constructor(workspace: Workspace, options: MapOptions) {
    this.workspace = workspace;
    this.options = options;
    this.ruler = options.ruler;
    this.kept = options.kept;
    this.keepsMiddles = options.keepsMiddles ?? false;
    const { network } = workspace;
    this.oneways = network.type === 'undirected' ? semanticsOf(network).meaning.oneways : [];
    this.lookForOneWays();
    this.pinned = new Set(options.kept);
    for (const edge of workspace.edges) if (this.isFixed(edge)) this.pinned.add(edge.source).add(edge.target);
  }

  lookForOneWays(): void {
    const tells = ({ attributes, dropped }: Edge): boolean =>
      !dropped && this.oneways.some(({ name }) => !isEmpty(own(attributes.properties, name)));
    this.hasOneWays = this.workspace.network.type !== 'undirected' || this.workspace.edges.some(tells);
  }

  classOf(edge: Edge): RoadClass {
    const { classes, workspace, options } = this;
    while (classes.length <= edge.id)
      classes.push(classOf(workspace.edges[classes.length].attributes.properties, options.roadClass));
    return classes[edge.id];
  }

  /** The class of most of a track's length, however that is cut into edges. */
  classAlong({ legs }: Track): RoadClass {
    let best = this.classOf(legs[0].edge);
    if (legs.every(({ edge }) => this.classOf(edge) === best)) return best;
    const lengths = new Map<RoadClass, number>();
    for (const { edge, from, to } of legs) {
      const own = this.classOf(edge);
      lengths.set(own, (lengths.get(own) ?? 0) + to - from);
      if ((lengths.get(own) as number) > (lengths.get(best) as number)) best = own;
    }
    return best;
  }

  /** A network that was read without directions may still have them in its properties, which must stay true. */
  flowOf({ edge, forward }: Step): Direction {
    let flow: Direction = edge.directed ? 1 : 0;
    for (let i = 0; i < this.oneways.length && flow === 0; i++) {
      const value = own(edge.attributes.properties, this.oneways[i].name);
      if (value !== undefined) flow = directionOf(value, this.oneways[i]) ?? 0;
    }
    return forward || flow === 0 ? flow : (-flow as Direction);
  }

  /** A lift has no course to change, and the pieces of a ramp would have no level between them. */
  isFixed(edge: Edge): boolean {
    return isLift(edge) || edge.attributes.endLevels !== undefined || this.options.fixed.has(edge);
  }

  isPinned(node: NodeId): boolean {
    return this.pinned.has(node);
  }

  /** The step after `step`, unless a street ends there. */
  stepAfter(step: Step): Step | undefined {
    const node = exitOf(step);
    if (this.workspace.degree(node) !== 2 || this.kept.has(node)) return undefined;
    const edge = this.workspace.otherEdge(node, step.edge);
    if (edge === step.edge || this.classOf(edge).path !== this.classOf(step.edge).path) return undefined;
    return { edge, forward: edge.source === node };
  }

  streetOf(edge: Edge): Street {
    const known = edge.id < this.streets.length ? this.streets[edge.id] : undefined;
    return known && !known.stale ? known : this.register(this.describe(this.stepsThrough(edge)));
  }

  private register(street: Street): Street {
    while (this.streets.length < this.workspace.edges.length) this.streets.push(undefined);
    for (const leg of street.legs) this.streets[leg.edge.id] = street;
    return street;
  }

  /** The streets of those of the edges that are still there, each once, in an order of their own. */
  streetsOf(edges: Edge[]): Street[] {
    return this.gather(edges).sort((a, b) => a.x - b.x || compareStreets(a, b));
  }

  private gather(edges: Edge[]): Street[] {
    const streets: Street[] = [];
    const call = ++this.calls;
    for (let i = 0; i < edges.length; i++) {
      const street = edges[i].dropped ? undefined : this.streetOf(edges[i]);
      if (!street || street.lastGathered === call) continue;
      street.lastGathered = call;
      streets.push(street);
    }
    return streets;
  }

  /** None in the middle of a street. The list is the same object for as long as nothing there changes. */
  armsAt(node: NodeId): Arm[] {
    const known = node < this.arms.length ? this.arms[node] : undefined;
    if (known?.every(({ street }) => !street.stale)) return known;
    const arms: Arm[] = [];
    for (const street of this.streetsOf(this.edgesAt(node)))
      for (const arm of street.arms) if (rootOf(arm) === node) arms.push(arm);
    while (this.arms.length <= node) this.arms.push(undefined);
    this.arms[node] = arms.length > 0 ? arms : undefined;
    return arms;
  }

  roadsAt(node: NodeId): Arm[] {
    const arms = this.armsAt(node);
    return arms.some(({ street }) => street.roadClass.path)
      ? arms.filter(({ street }) => !street.roadClass.path)
      : arms;
  }

  edgesAt(node: NodeId): Edge[] {
    return this.workspace.degree(node) === 0 ? [] : this.workspace.edgesAt(node);
  }

  levelsAt(node: NodeId): Set<Level> {
    const { workspace } = this;
    return new Set(workspace.hasLevels ? workspace.endsAt(node).map((end) => workspace.levels.ofEnd(end).level) : []);
  }

  /** A number that the nodes of one component share. No edit parts a component, so dropped edges may go on counting. */
  componentOf(node: NodeId): number {
    const { components, workspace } = this;
    const find = (start: NodeId): number => {
      let root = start;
      for (; components[root] !== root; root = components[root]) components[root] = components[components[root]];
      return root;
    };
    while (components.length < workspace.nodeKeys.length) components.push(components.length);
    for (; this.edgesJoined < workspace.edges.length; this.edgesJoined++) {
      const { source, target } = workspace.edges[this.edgesJoined];
      const [a, b] = [find(source), find(target)];
      components[Math.max(a, b)] = Math.min(a, b);
    }
    return find(node);
  }

  touch(node: NodeId): void {
    this.touched.add(node);
    this.fresh.push(node);
  }

  /** Call it before an edge is dropped or added at the node. */
  forget(node: NodeId): void {
    for (const edge of this.edgesAt(node)) this.forgetEdge(edge);
  }

  /** Call it when lines have come or gone at the node. */
  forgetAt(node: NodeId): void {
    const degree = this.workspace.degree(node);
    if (node < this.arms.length) this.arms[node] = undefined;
    for (const edge of this.edgesAt(node)) {
      const street = this.streets[edge.id];
      if (street && (degree === 2 || (street.first !== node && street.last !== node))) street.stale = true;
    }
  }

  forgetEdge({ id }: Edge): void {
    const street = this.streets[id];
    if (street) street.stale = true;
  }

  /** A ring without a junction starts at its lowest node. */
  private stepsThrough(edge: Edge): Step[] {
    const walk = (forward: boolean): Step[] => {
      const steps = [{ edge, forward }];
      for (let step = this.stepAfter(steps[0]); step && step.edge !== edge; step = this.stepAfter(step))
        steps.push(step);
      return steps;
    };
    let steps = walk(true);
    if (this.stepAfter(steps[steps.length - 1])) {
      const lowest = steps.reduce(
        (best, step, n) => (comparePositions(vertexOf(step, 0), vertexOf(steps[best], 0)) < 0 ? n : best),
        0,
      );
      steps = [...steps.slice(lowest), ...steps.slice(0, lowest)];
    } else if (this.stepAfter({ edge, forward: false })) {
      steps = backwards(walk(false).slice(1)).concat(steps);
    }
    return uphill(steps);
  }

  private describe(steps: Step[]): Street {
    const street = new Street(this.ruler, steps);
    for (const leg of street.legs) {
      const flow = this.flowOf(leg);
      street.ahead &&= flow >= 0;
      street.back &&= flow <= 0;
      street.fixed ||= this.isFixed(leg.edge);
    }
    street.roadClass = this.classAlong(street);
    return street;
  }
}
