// A chain is a run of edges with false nodes between them. It ends at junctions and dead ends, or closes as a ring.
//
//     a---b---c---D---e       the chain a-b-c-D, with the false nodes b and c
//                 |

import type { Position } from 'geojson';
import { beside, comparePositions, cosineAt, samePlace } from '../../geometry/positions.js';
import { overlaps } from '../../geometry/segments.js';
import { inFrom } from '../../network/locations.js';
import { type Part, propertiesAllow } from '../../network/merge.js';
import { continuation, oppositeEnd } from '../../network/tails.js';
import type { Edge, End, NodeId } from '../../network/types.js';
import type { Workspace } from '../../network/workspace.js';
import type { Stops } from '../../properties/compare.js';
import { twinPassages } from './twins.js';

/** The edges in order, each by the end at which the chain enters it. */
export type Chain = End[];

export interface ChainRules {
  stops: Stops;
  /** The nodes that must stay. */
  kept: Set<NodeId>;
  /** Keeps the node where a line doubles back. As one line it would be a fold, which `repair` must not make. */
  keepsTurns?: boolean;
  /** Also passes the nodes of a street that is drawn once each way. */
  twins?: boolean;
}

/** The cosine of the angle that is left between two lines after a turn of 170 degrees. */
const FOLD = Math.cos((10 * Math.PI) / 180);

function turnsBack(workspace: Workspace, a: End, b: End, orNearly: boolean): boolean {
  const { space } = workspace;
  const before = beside(space, a.edge.coordinates[inFrom(space, a)], a.at);
  const after = beside(space, b.edge.coordinates[inFrom(space, b)], a.at);
  const cosine = cosineAt(space, a.at, before, after);
  if (cosine <= 0) return false;
  return (orNearly && cosine > FOLD) || overlaps(a.at, before, after, workspace.rounding(a.at));
}

/** Whether the line that leaves its edge by `exit` may go on into the edge of `next`. */
function mayPass(workspace: Workspace, exit: End, next: End, { stops, keepsTurns = false }: ChainRules): boolean {
  const { directed } = exit.edge;
  if (next.edge.directed !== directed || (directed && next.atStart === exit.atStart)) return false;
  // A dead end that is drawn as two opposite one-ways must keep its node, or no route could end there.
  if ((keepsTurns || directed) && turnsBack(workspace, exit, next, keepsTurns)) return false;
  // Lines that meet on the antimeridian stay cut there; as one they would jump round the globe.
  if (next.at[0] !== exit.at[0]) return false;
  return propertiesAllow(workspace.network, { edge: exit.edge, opposite: exit.atStart }, partOf(next), stops);
}

export function partOf({ edge, atStart }: End): Part {
  return { edge, opposite: !atStart };
}

/** The end by which the chain enters its next edge, if it goes on after `leg`. */
function nextLeg(workspace: Workspace, leg: End, rules: ChainRules): End | undefined {
  const exit = oppositeEnd(leg);
  if (rules.kept.has(exit.node)) return undefined;
  const next = continuation(workspace, exit);
  if (next) return mayPass(workspace, exit, next, rules) ? next : undefined;
  const passages = rules.twins ? twinPassages(workspace, exit) : undefined;
  return passages?.every(([from, to]) => mayPass(workspace, from, to, rules)) ? passages[0][1] : undefined;
}

export function reverseChain(chain: Chain): Chain {
  return chain.map(oppositeEnd).reverse();
}

/** A lone ring starts at its lowest node, whatever the order of its pieces. */
export function startAtLowest(ring: Chain): Chain {
  let lowest = 0;
  for (let i = 1; i < ring.length; i++) if (comparePositions(ring[i].at, ring[lowest].at) < 0) lowest = i;
  return [...ring.slice(lowest), ...ring.slice(0, lowest)];
}

function chainThrough(workspace: Workspace, first: End, rules: ChainRules): Chain {
  const ahead = [first];
  for (let leg = nextLeg(workspace, first, rules); leg; leg = nextLeg(workspace, leg, rules)) {
    if (leg.edge === first.edge) return startAtLowest(ahead);
    ahead.push(leg);
  }
  const behind: Chain = [];
  for (let leg = nextLeg(workspace, oppositeEnd(first), rules); leg; leg = nextLeg(workspace, leg, rules))
    behind.push(leg);
  return behind.length === 0 ? ahead : reverseChain(behind).concat(ahead);
}

/** The chains of two edges or more that the given edges are part of. */
export function findChains(workspace: Workspace, edges: Edge[], rules: ChainRules): Chain[] {
  const chained = new Set<Edge>();
  const chains: Chain[] = [];
  const mayBeFalse = (node: NodeId, { directed }: Edge): boolean =>
    workspace.degree(node) === 2 || (directed && rules.twins === true && workspace.degree(node) === 4);
  for (let i = 0; i < edges.length; i++) {
    const edge = edges[i];
    if (edge.dropped) continue;
    if (!(mayBeFalse(edge.source, edge) || mayBeFalse(edge.target, edge)) || chained.has(edge)) continue;
    const chain = chainThrough(workspace, { edge, atStart: true, node: edge.source, at: edge.coordinates[0] }, rules);
    if (chain.length === 1) continue;
    for (const leg of chain) chained.add(leg.edge);
    chains.push(chain);
  }
  return chains;
}

/** Where two pieces meet with different heights or measures, both vertices stay. */
export function courseOf(workspace: Workspace, chain: Chain): Position[] {
  const course: Position[] = [];
  for (const { edge, atStart } of chain) {
    const line = edge.coordinates;
    for (let n = 0; n < line.length; n++) {
      const vertex = line[atStart ? n : line.length - 1 - n];
      const last = course[course.length - 1];
      if (n === 0 && last && samePlace(workspace.space, last, vertex)) {
        const fuller = vertex.length > last.length ? vertex : last;
        const other = fuller === last ? vertex : last;
        if (other.every((value, axis) => value === fuller[axis])) {
          course[course.length - 1] = fuller;
          continue;
        }
      }
      course.push(vertex);
    }
  }
  return course;
}
