// What one call of a repair works in: the graph, handles on its edges, numbers for its nodes, and indexes that are built
// when first needed and then follow the edits. Nothing here outlives the call; the graph is the only state.

import type { Position } from 'geojson';
import { hashPoint } from '../geometry/point-table.js';
import type { Space } from '../geometry/space.js';
import { PointIndex } from '../spatial/point-index.js';
import { SegmentIndex } from '../spatial/segment-index.js';
import { HashChains } from '../support/hash-chains.js';
import { IntList } from '../support/int-list.js';
import { KeyTable } from '../support/key-table.js';
import { type Elevation, isLift, Levels } from './levels.js';
import { type Scale, ScaleGauge } from './scale.js';
import { checkEdge, spaceOf } from './space-of.js';
import type { Edge, EdgeAttributes, End, Network, NodeAttributes, NodeId } from './types.js';

/** About 4,000 steps of a double: 0.004 mm in UTM coordinates. */
const RELATIVE_ROUNDING = 2 ** -40;

export function endOf(edge: Edge, atStart: boolean): End {
  const at = edge.coordinates[atStart ? 0 : edge.coordinates.length - 1];
  return { edge, atStart, node: atStart ? edge.source : edge.target, at };
}

export class Workspace {
  readonly network: Network;
  readonly space: Space;
  /** Every edge that there has been, dropped ones too. It only grows, so a length marks a moment. */
  readonly edges: Edge[] = [];
  /** The segments that edits have drawn or moved, each from the line's new end. It only grows too. */
  readonly redrawn: { from: Position; to: Position }[] = [];
  /** By node. A dropped node has no key. */
  readonly nodeKeys: (string | undefined)[] = [];
  readonly nodeAttributes: NodeAttributes[] = [];

  readonly levels: Levels;
  /** Whether any two lines may be at different elevations. */
  hasLevels: boolean;

  private readonly nodeIds: KeyTable;
  private readonly edgeIds: KeyTable;
  /**
   * For each node its degree, and the ids of its edges XORed together. That gives a dangle's edge, and the other edge at
   * a false node, without asking graphology for a list, which would be most of the cost of a repair.
   */
  private readonly tallies = new IntList();
  /** Where nodes can share a place: the elevations of the ends that each has had. */
  private readonly elevations: Elevation[][] = [];
  private readonly vacated: NodeId[] = [];

  private readonly edgesAtFirst: number;
  private readonly nodesAtFirst: number;
  private knownScale: Scale | undefined;
  private places: HashChains | undefined;
  private segmentIndex: SegmentIndex<Edge>;
  private edgesIndexed = 0;
  private droppedFromIndex = 0;

  /** A part of a larger network is given the `scale` of the whole. */
  constructor(network: Network, scale?: Scale) {
    this.knownScale = scale;
    this.edgesAtFirst = network.size;
    this.nodesAtFirst = network.order;
    this.network = network;
    this.space = spaceOf(network);
    this.levels = new Levels(this.space, network.getAttribute('levels'));
    this.hasLevels = this.levels.stacksNodes;
    this.segmentIndex = new SegmentIndex<Edge>(this.space, []);
    this.nodeIds = new KeyTable(network.order);
    this.edgeIds = new KeyTable(network.size);
    this.tallies.reserve(Math.ceil(2.5 * network.order));
    network.forEachNode((key, attributes) => void this.trackNode(key, attributes));
    network.forEachEdge((key, attributes, source, target, _from, _to, undirected) => {
      checkEdge(key, attributes);
      this.edgeIds.add(key, this.edges.length);
      this.trackEdge(key, attributes, this.nodeIds.get(source), this.nodeIds.get(target), !undirected);
    });
  }

  /** Of the lines as they were before any edit. */
  get scale(): Scale {
    if (this.knownScale) return this.knownScale;
    const gauge = new ScaleGauge(this.space);
    for (let id = 0; id < this.edgesAtFirst; id++) gauge.add(this.edges[id].coordinates);
    this.knownScale = gauge.read();
    return this.knownScale;
  }

  /** How far apart two positions near `at` can be from rounding alone, in units of the coordinates. */
  rounding(at: Position): number {
    return RELATIVE_ROUNDING * Math.max(Math.abs(at[0]), Math.abs(at[1]), this.scale.magnitude);
  }

  get segments(): SegmentIndex<Edge> {
    if (this.edgesIndexed < this.edges.length) {
      // An index that is mostly dropped lines is slow to search.
      if (this.droppedFromIndex > 1000 + this.network.size / 2) {
        this.segmentIndex = new SegmentIndex<Edge>(this.space, []);
        this.edgesIndexed = 0;
        this.droppedFromIndex = 0;
      }
      this.segmentIndex.add(this.edgesSince(this.edgesIndexed));
      this.edgesIndexed = this.edges.length;
    }
    return this.segmentIndex;
  }

  /** Its ids are places in `nodes`. */
  indexOfNodes(nodes: NodeId[]): PointIndex {
    const index = new PointIndex(this.space);
    index.add(nodes.length, (points, id) =>
      points.add(this.nodeAttributes[nodes[id]].x, this.nodeAttributes[nodes[id]].y),
    );
    return index;
  }

  /** The nodes with at least this many ends. */
  nodesOfDegree(least: number): NodeId[] {
    const nodes: NodeId[] = [];
    for (let node = 0; node < this.nodeKeys.length; node++) if (this.degree(node) >= least) nodes.push(node);
    return nodes;
  }

  edgesSince(mark: number): Edge[] {
    return (mark === 0 ? this.edges : this.edges.slice(mark)).filter((edge) => !edge.dropped);
  }

  nodeOfKey(key: string): NodeId {
    return this.nodeIds.get(key);
  }

  /** Whether the node was there before any edit. */
  isOriginal(node: NodeId): boolean {
    return node < this.nodesAtFirst;
  }

  degree(node: NodeId): number {
    return this.tallies.items[2 * node];
  }

  /** A loop is listed once. */
  edgesAt(node: NodeId): Edge[] {
    if (this.degree(node) === 1) return [this.edges[this.tallies.items[2 * node + 1]]];
    return this.network.edges(this.nodeKeys[node]).map((key) => this.edges[this.edgeIds.get(key)]);
  }

  /** The other edge at a node of degree 2; for a ring, the ring itself. */
  otherEdge(node: NodeId, edge: Edge): Edge {
    return this.edges[this.tallies.items[2 * node + 1] ^ edge.id];
  }

  /** A loop has two. */
  endsAt(node: NodeId): End[] {
    return this.edgesAt(node).flatMap((edge) =>
      edge.source === edge.target ? [endOf(edge, true), endOf(edge, false)] : endOf(edge, edge.source === node),
    );
  }

  placeOf(node: NodeId): Position {
    return [this.nodeAttributes[node].x, this.nodeAttributes[node].y];
  }

  /** Whether a line ends at the node at this elevation. */
  hasLevel(node: NodeId, elevation: Elevation): boolean {
    return !this.hasLevels || this.endsAt(node).some((end) => this.levels.agree(this.levels.ofEnd(end), elevation));
  }

  /** The end at a node, if the node is a dangle. A lift's end is none, as it cannot move by itself. */
  freeEnd(node: NodeId): End | undefined {
    if (this.degree(node) !== 1) return undefined;
    const edge = this.edges[this.tallies.items[2 * node + 1]];
    return isLift(edge) ? undefined : endOf(edge, edge.source === node);
  }

  freeEnds(): End[] {
    const ends: End[] = [];
    for (let node = 0; node < this.nodeKeys.length; node++) {
      const end = this.freeEnd(node);
      if (end) ends.push(end);
    }
    return ends;
  }

  /** The node that an end at this place and elevation would belong to. Without an elevation, any node there. */
  nodeAt(at: Position, elevation?: Elevation): NodeId | undefined {
    const { levels, elevations } = this;
    if (!elevation || !levels.stacksNodes) return this.findNode(at);
    return this.findNode(at, (node) => elevations[node]?.some((each) => levels.connect(each, elevation)));
  }

  nodesAt(at: Position): NodeId[] {
    const nodes: NodeId[] = [];
    this.findNode(at, (node) => nodes.push(node) < 0);
    return nodes;
  }

  private indexOfPlaces(): HashChains {
    const { space, nodeAttributes } = this;
    this.places ??= new HashChains(nodeAttributes.length);
    const { places } = this;
    for (let node = places.size; node < nodeAttributes.length; node++) {
      places.add(hashPoint(space.canonicalX(nodeAttributes[node].x), nodeAttributes[node].y));
    }
    return places;
  }

  private findNode(at: Position, accepts?: (node: NodeId) => boolean): NodeId | undefined {
    const { space, nodeAttributes } = this;
    const places = this.indexOfPlaces();
    const x = space.canonicalX(at[0]);
    for (let node = places.latest(hashPoint(x, at[1])); node >= 0; node = places.before(node)) {
      const isThere = nodeAttributes[node].y === at[1] && space.canonicalX(nodeAttributes[node].x) === x;
      if (isThere && this.nodeKeys[node] !== undefined && (!accepts || accepts(node))) return node;
    }
    return undefined;
  }

  /** Ends connect where they are identical, so a node of other levels alone bars its place to a line. */
  isOpenTo(at: Position, elevation: Elevation): boolean {
    const node = this.hasLevels ? this.nodeAt(at, elevation) : undefined;
    return node === undefined || this.degree(node) === 0 || this.hasLevel(node, elevation);
  }

  /** The node at a place and an elevation, made if there is none. */
  ensureNode(at: Position, elevation: Elevation): NodeId {
    const existing = this.nodeAt(at, elevation);
    if (existing !== undefined) return existing;
    const attributes = this.levels.nodeAttributes(at, elevation);
    const node = this.trackNode(this.network.addNode(this.nodeIds.unusedKey(), attributes), attributes);
    if (this.levels.stacksNodes) this.noteElevation(node, elevation);
    return node;
  }

  /** With `replaced`, a dropped edge, the new one takes its key. */
  addEdge(attributes: EdgeAttributes, source: NodeId, target: NodeId, directed: boolean, replaced?: Edge): void {
    const { network, nodeKeys, edgeIds } = this;
    const key = replaced ? replaced.key : edgeIds.unusedKey();
    if (replaced) edgeIds.replace(key, this.edges.length);
    else edgeIds.add(key, this.edges.length);
    this.trackEdge(key, attributes, source, target, directed);
    if (directed) network.addDirectedEdgeWithKey(key, nodeKeys[source], nodeKeys[target], attributes);
    else network.addUndirectedEdgeWithKey(key, nodeKeys[source], nodeKeys[target], attributes);
  }

  /** Its nodes stay until `sweep`, for the edges that take its place. */
  dropEdge(edge: Edge): void {
    this.network.dropEdge(edge.key);
    edge.dropped = true;
    if (edge.id < this.edgesIndexed) this.droppedFromIndex++;
    this.tally(edge, -1);
    this.vacated.push(edge.source, edge.target);
  }

  /** Drops the nodes that edits have left without an edge. */
  sweep(): void {
    const { vacated, nodeKeys } = this;
    for (let i = 0; i < vacated.length; i++) {
      const node = vacated[i];
      if (this.degree(node) > 0 || nodeKeys[node] === undefined) continue;
      this.network.dropNode(nodeKeys[node]);
      nodeKeys[node] = undefined;
    }
    vacated.length = 0;
  }

  private trackNode(key: string, attributes: NodeAttributes): NodeId {
    const node = this.nodeKeys.length;
    this.nodeKeys.push(key);
    this.nodeAttributes.push(attributes);
    this.nodeIds.add(key, node);
    this.tallies.pushPair(0, 0);
    return node;
  }

  private trackEdge(key: string, attributes: EdgeAttributes, source: NodeId, target: NodeId, directed: boolean): void {
    const { coordinates, level } = attributes;
    const edge = { id: this.edges.length, key, attributes, coordinates, source, target, directed, dropped: false };
    this.edges.push(edge);
    this.tally(edge, 1);
    if (level !== undefined) this.hasLevels = true;
    if (!this.levels.stacksNodes) return;
    this.noteElevation(source, this.levels.ofEnd({ edge, atStart: true }));
    this.noteElevation(target, this.levels.ofEnd({ edge, atStart: false }));
  }

  private noteElevation(node: NodeId, elevation: Elevation): void {
    this.elevations[node] ??= [];
    const known = this.elevations[node];
    // A node that has a height does not take every other one for having an end without.
    if (known.length > 0 && elevation.z === undefined) return;
    if (known[0]?.z === undefined) known.length = 0;
    if (!known.some(({ z }) => z === elevation.z)) known.push(elevation);
  }

  private tally({ id, source, target }: Edge, step: number): void {
    const { items } = this.tallies;
    items[2 * source] += step;
    items[2 * source + 1] ^= id;
    items[2 * target] += step;
    items[2 * target + 1] ^= id;
  }
}
