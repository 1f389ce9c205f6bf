// The last resort for a free end: the nearest point of a line, in whatever direction.

import type { Position } from 'geojson';

import { cosineAt, inclusive } from '../../geometry/positions.js';
import { closestPoint } from '../../geometry/segments.js';
import type { Space } from '../../geometry/space.js';
import { inFrom, liesBetween, locationOn } from '../../network/locations.js';
import { NetworkDistances } from '../../network/network-distances.js';
import { tailOf } from '../../network/tails.js';
import type { Edge, End, LineLocation } from '../../network/types.js';
import type { Workspace } from '../../network/workspace.js';
import type { RayRules } from './extend-lines.js';
import { wouldFold } from './folding.js';
import type { Join } from './joins.js';
import { atLevelOf, compareHits, type Hit } from './rays.js';

/** With no heading in its favour, a snap must save a longer way round than other joins: this many tolerances. */
const WAY_ROUND = 4;
/** How many lines behind a barrier an end looks past. */
const MOST_TRIES = 8;
/** The cosine of 65 degrees. */
const HOOK = 0.42;

/** The closest point of each segment within `radius`, nearest first. */
export function closestLocations(
  workspace: Workspace,
  from: Position,
  radius: number,
  counts: (location: LineLocation) => boolean,
): Hit<Edge>[] {
  const { space } = workspace;
  const slack = workspace.rounding(from);
  const hits: Hit<Edge>[] = [];
  workspace.segments.around(from, from, radius, (edge, index, a, b) => {
    const landing = locationOn(edge, index, a, b, closestPoint(space, a, b, from), slack);
    const distance = space.distance(from, landing.at);
    if (distance <= radius && counts(landing)) hits.push({ landing, distance, aimed: false });
  });
  return hits.sort(compareHits);
}

/** The nearest location that the end has not just come from. The search widens, so a large tolerance costs little. */
export function nearestOpening(
  workspace: Workspace,
  end: End,
  { tolerance, barrier }: RayRules,
  counts: (location: LineLocation) => boolean,
): Hit<Edge> | undefined {
  const furthest = inclusive(workspace.space, tolerance, end.at);
  const distances = new NetworkDistances(workspace, end.node, WAY_ROUND * tolerance, end.edge);
  let tail: Set<Edge> | undefined;
  for (let radius = Math.min(furthest, workspace.scale.stride); ; radius = Math.min(furthest, 4 * radius)) {
    const blocked = new Set<Edge>();
    for (const hit of closestLocations(workspace, end.at, radius, counts)) {
      const { edge, at } = hit.landing;
      if (distances.isShortcut(hit.landing, hit.distance)) {
        if (edge === end.edge) continue;
        tail ??= new Set(tailOf(workspace, end, WAY_ROUND * tolerance).map((leg) => leg.edge));
        if (tail.has(edge)) continue;
        return undefined;
      }
      if (!barrier?.blocks(end.at, at)) return hit;
      if (blocked.add(edge).size === MOST_TRIES) return undefined;
    }
    if (radius === furthest) return undefined;
  }
}

/** Whether a new piece would run back along the end's own line, or back to a line that it has crossed at a slant. */
function wouldHook(space: Space, end: End, landing: LineLocation): boolean {
  const pivot = end.edge.coordinates[inFrom(space, end)];
  return cosineAt(space, end.at, pivot, landing.at) > HOOK || liesBetween(space, landing, end.at, pivot);
}

export function findSnap(workspace: Workspace, end: End, rules: RayRules): Join | undefined {
  const { space } = workspace;
  const hit = nearestOpening(workspace, end, rules, atLevelOf(workspace, end));
  if (!hit || !workspace.isOpenTo(hit.landing.at, workspace.levels.ofEnd(end))) return undefined;
  const moves =
    wouldHook(space, end, hit.landing) &&
    hit.landing.edge !== end.edge &&
    !wouldFold(space, end, hit.landing.at) &&
    !rules.barrier?.blocksMove(end, hit.landing.at);
  return { kind: 'snap', end, how: moves ? 'move' : 'extend', own: [end.edge], ...hit };
}
