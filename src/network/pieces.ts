// What becomes of an edge's attributes when it is cut into pieces, and when a piece is dropped.

import type { Position } from 'geojson';
import { comparePositions, lengthOf, samePlace } from '../geometry/positions.js';
import type { Space } from '../geometry/space.js';
import type { Semantics } from '../properties/meaning.js';
import { absorb } from '../properties/merge.js';
import { type OldEnds, splitProperties } from '../properties/split.js';
import { compareInputOrder, redrawnAttributes } from './merge.js';
import { semanticsOf } from './space-of.js';
import type { Edge, EdgeAttributes, End } from './types.js';
import type { Workspace } from './workspace.js';

/** An end that stays a node, while a new piece runs on from it, keeps its name and its level. */
function oldEndsAmong(space: Space, { coordinates }: Edge, courses: Position[][]): OldEnds {
  const bounds = [...courses.map((course) => course[0]), courses[courses.length - 1].at(-1) as Position];
  const first = Math.max(
    0,
    bounds.slice(0, -1).findIndex((at) => samePlace(space, at, coordinates[0])),
  );
  const last = bounds.findLastIndex((at) => samePlace(space, at, coordinates[coordinates.length - 1]));
  return [first, last > first ? last : courses.length];
}

/** The attributes of the pieces that an edge is redrawn as, in order from its source. There may be just one. */
export function piecesOf({ space, network }: Workspace, edge: Edge, courses: Position[][]): EdgeAttributes[] {
  const pieces = courses.map((course) => redrawnAttributes(edge.attributes, course, lengthOf(space, course)));
  const semantics = semanticsOf(network);
  if (!semantics.divides) return pieces;
  const [first, last] = oldEndsAmong(space, edge, courses);
  const { reversed } = edge.attributes;
  const asDrawn = reversed ? pieces.toReversed() : pieces;
  const old: OldEnds = reversed ? [pieces.length - last, pieces.length - first] : [first, last];
  const lengths = asDrawn.map(({ length }) => length);
  splitProperties(semantics, edge.attributes, lengths, old).forEach((properties, n) => {
    asDrawn[n].properties = properties;
  });
  return pieces;
}

/** The ends of the edges that stay, at the nodes of a sliver or of the slivers that it leads to. */
function heirsOf(workspace: Workspace, sliver: Edge, slivers: Set<Edge>): End[] {
  const nodes = new Set([sliver.source, sliver.target]);
  const heirs: End[] = [];
  for (const node of nodes) {
    for (const end of workspace.endsAt(node)) {
      if (slivers.has(end.edge)) nodes.add(end.edge.source).add(end.edge.target);
      else heirs.push(end);
    }
    if (heirs.length > 0 && node !== sliver.source) break;
  }
  return heirs;
}

function bequeath(workspace: Workspace, semantics: Semantics, sliver: Edge, slivers: Set<Edge>): void {
  const left = sliver.attributes;
  const isSameLine = ({ edge }: End): number =>
    Number(edge.attributes.sources.some((each) => left.sources.includes(each)));
  const [heir] = heirsOf(workspace, sliver, slivers).sort(
    (a, b) =>
      isSameLine(b) - isSameLine(a) ||
      compareInputOrder(a.edge.attributes, b.edge.attributes) ||
      comparePositions(a.at, b.at),
  );
  if (!heir) return;
  const { attributes } = heir.edge;
  const end = heir.atStart === !attributes.reversed ? 0 : 1;
  attributes.properties = absorb(semantics, attributes.properties, left.properties, isSameLine(heir) ? end : undefined);
}

/** Drops edges that are too short to be meant. Their totals go to a line that they touch, their own if they can. */
export function dropSlivers(workspace: Workspace, edges: Edge[]): void {
  const semantics = semanticsOf(workspace.network);
  const slivers = new Set(edges.filter(({ dropped }) => !dropped));
  if (semantics.roles.totals.length + semantics.roles.ends.length > 0)
    for (const sliver of slivers) bequeath(workspace, semantics, sliver, slivers);
  for (const sliver of slivers) workspace.dropEdge(sliver);
}
