// How far each free end is from the nearest line that it has not just come from.

import type { Position } from 'geojson';
import { beside, cosineAt, inclusive } from '../../geometry/positions.js';
import { inFrom } from '../../network/locations.js';
import { NetworkDistances } from '../../network/network-distances.js';
import type { Scale } from '../../network/scale.js';
import { tailOf } from '../../network/tails.js';
import type { Edge, End, LineLocation, NodeId } from '../../network/types.js';
import { endOf, type Workspace } from '../../network/workspace.js';
import { atLevelOf, type Hit } from '../../repairs/ends/rays.js';
import { closestLocations } from '../../repairs/ends/snap.js';
import { BIN_ENDS, binOf } from './bins.js';

/** Plain JSON. That of a whole network is the sum of that of its parts. */
export interface Evidence {
  /** The length of an ordinary segment, which says what is small here. */
  stride: number;
  freeEnds: number;
  /** By bin, the free ends that are so far from a line. Those that have none within the radius are in no bin. */
  ends: number[];
  /** Those of them whose shape suggests that the gap is meant. */
  meant: number[];
}

/** Faults of a few metres show only against the dead ends that are several times as far off. */
const LEAST_RADIUS = 30;
/** A line that the network leads to within this many times the distance is where the end came from. */
const WAY_ROUND = 3;
/** A stub is shorter than this many times its distance. */
const STUB = 5;
/** The cosine of 15°. */
const PARALLEL = 0.966;
/** The search widens by this factor, in so many steps, so that an end in a crowd is not measured against all of it. */
const WIDENING = 16;
const SEARCHES = 5;

export function radiusOf(stride: number): number {
  return BIN_ENDS[binOf(Math.max(LEAST_RADIUS, stride))];
}

const strideOf = ({ stride }: Scale): number => (Number.isFinite(stride) ? stride : LEAST_RADIUS);

/** How far from a node the lines can be that `gatherEvidence` looks at for it. */
export function evidenceReach(scale: Scale): number {
  return WAY_ROUND * radiusOf(strideOf(scale));
}

/** A line that is drawn twice, as once each way, has no node of degree 1. Its twin ends are one free end. */
function looseEnd(workspace: Workspace, node: NodeId): End | undefined {
  if (workspace.degree(node) !== 2) return workspace.freeEnd(node);
  const [a, b] = workspace.edgesAt(node);
  const isTwin = b && a.source + a.target === b.source + b.target;
  const sameLength = isTwin && Math.abs(a.attributes.length - b.attributes.length) < 1e-9 * a.attributes.length;
  return sameLength ? endOf(a, a.source === node) : undefined;
}

function nearestLine(workspace: Workspace, end: End, radius: number): Hit<Edge> | undefined {
  const isLevel = atLevelOf(workspace, end);
  for (let search = SEARCHES - 1; search >= 0; search--) {
    const reach = radius / WIDENING ** search;
    const ways = new NetworkDistances(workspace, end.node, WAY_ROUND * reach);
    const isApart = (location: LineLocation, distance: number): boolean =>
      ways.toLocation(location) > WAY_ROUND * distance + workspace.rounding(end.at) * workspace.space.scaleY;
    const hits = closestLocations(workspace, end.at, reach, isLevel);
    const hit = hits.find(({ landing, distance }) => isApart(landing, distance));
    if (hit) return hit;
  }
  return undefined;
}

/** Whoever drew a line that is hardly longer than its gap may have meant the gap too. */
function isStub(workspace: Workspace, end: End, distance: number, radius: number): boolean {
  const limit = Math.min(STUB * distance, WAY_ROUND * radius);
  return tailOf(workspace, end, limit).reduce((sum, { edge }) => sum + edge.attributes.length, 0) < limit;
}

/** Rows of dead ends, such as parking aisles or drains, each have a neighbour at their side that runs the same way. */
function isInRow({ space }: Workspace, end: End, { edge, index, at }: LineLocation): boolean {
  const back = end.edge.coordinates[inFrom(space, end)];
  if (!(Math.abs(cosineAt(space, end.at, back, at)) < Math.sqrt(1 - PARALLEL ** 2))) return false;
  const [dx, dy] = [beside(space, back, end.at)[0] - end.at[0], back[1] - end.at[1]];
  const neighbours = edge.coordinates.slice(Math.max(0, index - 1), index + 2);
  return neighbours.some((vertex) => cosineAt(space, at, vertex, [at[0] + dx, at[1] + dy]) > PARALLEL);
}

/** Of the free ends that `owns` accepts. A part of a network must have been given the scale of the whole. */
export function gatherEvidence(workspace: Workspace, owns?: (at: Position) => boolean): Evidence {
  const stride = strideOf(workspace.scale);
  const radius = radiusOf(stride);
  const evidence = { stride, freeEnds: 0, ends: BIN_ENDS.map(() => 0), meant: BIN_ENDS.map(() => 0) };
  for (let node = 0; node < workspace.nodeKeys.length; node++) {
    const end = looseEnd(workspace, node);
    if (!end || (owns && !owns(end.at))) continue;
    evidence.freeEnds++;
    const hit = nearestLine(workspace, end, radius);
    if (!hit) continue;
    const { distance, landing } = hit;
    // An end that a tolerance would just reach belongs to the bin of that tolerance.
    const bin = binOf(2 * distance - inclusive(workspace.space, distance, end.at));
    evidence.ends[bin]++;
    if (isStub(workspace, end, distance, radius) || isInRow(workspace, end, landing)) evidence.meant[bin]++;
  }
  return evidence;
}

export function addEvidence(a: Evidence, b: Evidence): Evidence {
  return {
    stride: a.stride,
    freeEnds: a.freeEnds + b.freeEnds,
    ends: a.ends.map((count, bin) => count + b.ends[bin]),
    meant: a.meant.map((count, bin) => count + b.meant[bin]),
  };
}
