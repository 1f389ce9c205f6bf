// What one call of a repair works in: the graph, handles on its edges, and indexes that are built when first needed
// and then follow the edits. Nothing here outlives the call; the graph is the only state.

import type { Position } from 'geojson';
import { PointTable } from '../geometry/point-table.js';
import type { Space } from '../geometry/space.js';
import { PointIndex } from './point-index.js';
import { SegmentIndex } from './segment-index.js';
import { checkEdge, spaceOf } from './space-of.js';
import type { Edge, EdgeAttributes, End, Level, Network, NodeAttributes } from './types.js';

/** About 4,000 steps of a double: 0.004 mm in UTM coordinates. */
const RELATIVE_ROUNDING = 2 ** -40;

/** The median power of two of the coordinates, which one stray line cannot blow up. */
function typicalMagnitude(edges: Edge[]): number {
  const counts = new Int32Array(2200);
  for (let i = 0; i < edges.length; i++) {
    const line = edges[i].coordinates;
    const a = line[0];
    const b = line[line.length - 1];
    const magnitude = Math.max(Math.abs(a[0]), Math.abs(a[1]), Math.abs(b[0]), Math.abs(b[1]), Number.MIN_VALUE);
    counts[Math.ceil(Math.log2(magnitude)) + 1100]++;
  }
  let exponent = 0;
  for (let seen = counts[0]; 2 * seen < edges.length; seen += counts[exponent]) exponent++;
  return 2 ** (exponent - 1100);
}

export function endOf(edge: Edge, atStart: boolean): End {
  const at = edge.coordinates[atStart ? 0 : edge.coordinates.length - 1];
  return { edge, atStart, node: atStart ? edge.source : edge.target, at };
}

export class Workspace {
  readonly network: Network;
  readonly space: Space;
  /** Every edge that there has been, dropped ones too. It only grows, so a length marks a moment. */
  readonly edges: Edge[] = [];
  /** The segments that edits have drawn or moved. It only grows too. */
  readonly redrawn: [Position, Position][] = [];

  private readonly handles = new Map<string, Edge>();
  private readonly nodeKeys: string[] = [];
  private readonly nodeAttributes: NodeAttributes[] = [];
  private readonly vacated: string[] = [];
  private nextNodeKey: number;
  private nextEdgeKey: number;
  private magnitude?: number;
  private places?: { table: PointTable; keys: string[] };
  private segmentIndex?: SegmentIndex<Edge>;
  private nodeIndex?: PointIndex<string>;
  private edgesIndexed = 0;
  private nodesIndexed = 0;

  constructor(network: Network) {
    this.network = network;
    this.space = spaceOf(network);
    // New keys start above the highest whole number in use, so the key of a dropped node is not given out again.
    const above = (next: number, key: string): number => (+key >= next && +key < 2 ** 48 ? Math.floor(+key) + 1 : next);
    this.nextNodeKey = 0;
    this.nextEdgeKey = 0;
    network.forEachNode((key, attributes) => {
      this.nodeKeys.push(key);
      this.nodeAttributes.push(attributes);
      this.nextNodeKey = above(this.nextNodeKey, key);
    });
    network.forEachEdge((key, attributes, source, target, _from, _to, undirected) => {
      checkEdge(key, attributes);
      this.track(key, attributes, source, target, !undirected);
      this.nextEdgeKey = above(this.nextEdgeKey, key);
    });
  }

  /** How far apart two positions near `at` can be from rounding alone, in units of the coordinates. */
  rounding(at: Position): number {
    this.magnitude ??= typicalMagnitude(this.edges);
    return RELATIVE_ROUNDING * Math.max(Math.abs(at[0]), Math.abs(at[1]), this.magnitude);
  }

  get segments(): SegmentIndex<Edge> {
    this.segmentIndex ??= new SegmentIndex<Edge>(this.space, []);
    if (this.edgesIndexed < this.edges.length) this.segmentIndex.add(this.edgesSince(this.edgesIndexed));
    this.edgesIndexed = this.edges.length;
    return this.segmentIndex;
  }

  /** Dropped nodes stay in it: ask `degree`. */
  get nodes(): PointIndex<string> {
    this.nodeIndex ??= new PointIndex<string>(this.space);
    const first = this.nodesIndexed;
    if (first < this.nodeKeys.length) {
      this.nodeIndex.add(this.nodeKeys.slice(first), (_key, i) => {
        const { x, y } = this.nodeAttributes[first + i];
        return [x, y];
      });
    }
    this.nodesIndexed = this.nodeKeys.length;
    return this.nodeIndex;
  }

  edgesSince(mark: number): Edge[] {
    const live: Edge[] = [];
    for (let i = mark; i < this.edges.length; i++) if (!this.edges[i].dropped) live.push(this.edges[i]);
    return live;
  }

  edge(key: string): Edge {
    return this.handles.get(key) as Edge;
  }

  degree(node: string): number {
    return this.network.hasNode(node) ? this.network.degree(node) : 0;
  }

  /** A loop is listed once. */
  edgesAt(node: string): Edge[] {
    return this.network.edges(node).map((key) => this.edge(key));
  }

  hasLevel(node: string, level: Level): boolean {
    return this.network.someEdge(node, (_key, attributes) => attributes.level === level);
  }

  /** The end at a node, if the node is a dangle. */
  freeEnd(node: string): End | undefined {
    if (this.degree(node) !== 1) return undefined;
    const [edge] = this.edgesAt(node);
    return endOf(edge, edge.source === node);
  }

  freeEnds(edges: Edge[] = this.edgesSince(0)): End[] {
    const ends: End[] = [];
    for (const edge of edges) {
      if (this.network.degree(edge.source) === 1) ends.push(endOf(edge, true));
      if (this.network.degree(edge.target) === 1) ends.push(endOf(edge, false));
    }
    return ends;
  }

  nodeAt(at: Position): string | undefined {
    if (!this.places) {
      this.places = { table: new PointTable(this.nodeKeys.length), keys: [] };
      for (let i = 0; i < this.nodeKeys.length; i++) this.place(i);
    }
    const id = this.places.table.find(this.space.canonicalX(at[0]), at[1]);
    return id >= 0 && this.network.hasNode(this.places.keys[id]) ? this.places.keys[id] : undefined;
  }

  /** Ends connect where they are identical, so a node of other levels alone bars its place to a line. */
  isOpenTo(at: Position, level: Level): boolean {
    const node = this.nodeAt(at);
    return node === undefined || this.degree(node) === 0 || this.hasLevel(node, level);
  }

  /** The node at a place, made if there is none. */
  ensureNode(at: Position): string {
    const existing = this.nodeAt(at);
    if (existing !== undefined) return existing;
    const key = String(this.nextNodeKey++);
    const attributes = { x: at[0], y: at[1] };
    this.network.addNode(key, attributes);
    this.nodeKeys.push(key);
    this.place(this.nodeAttributes.push(attributes) - 1);
    return key;
  }

  addEdge(attributes: EdgeAttributes, source: string, target: string, directed: boolean, key?: string): void {
    const name = key ?? String(this.nextEdgeKey++);
    if (directed) this.network.addDirectedEdgeWithKey(name, source, target, attributes);
    else this.network.addUndirectedEdgeWithKey(name, source, target, attributes);
    this.track(name, attributes, source, target, directed);
  }

  /** Its nodes stay until `sweep`, for the edges that take its place. */
  dropEdge(edge: Edge): void {
    this.network.dropEdge(edge.key);
    edge.dropped = true;
    this.vacated.push(edge.source, edge.target);
  }

  /** Drops the nodes that edits have left without an edge. */
  sweep(): void {
    const { network } = this;
    for (const node of this.vacated) if (network.hasNode(node) && network.degree(node) === 0) network.dropNode(node);
    this.vacated.length = 0;
  }

  private track(key: string, attributes: EdgeAttributes, source: string, target: string, directed: boolean): void {
    const edge = { key, attributes, coordinates: attributes.coordinates, source, target, directed, dropped: false };
    this.edges.push(edge);
    this.handles.set(key, edge);
  }

  private place(i: number): void {
    const { x, y } = this.nodeAttributes[i];
    if (this.places) this.places.keys[this.places.table.add(this.space.canonicalX(x), y)] = this.nodeKeys[i];
  }
}
