import type { Position } from 'geojson';

import { beside, inclusive, interpolate, plan } from '../../geometry/positions.js';
import { fractionAlong, within } from '../../geometry/segments.js';
import { locationOn, nodeOf } from '../../network/locations.js';
import { sameInputLine } from '../../network/merge.js';
import { continuation, oppositeEnd, tailOf } from '../../network/tails.js';
import type { Edge, End, LineLocation, Network, NodeId } from '../../network/types.js';
import { Workspace } from '../../network/workspace.js';
import { aTolerance, checkOptions } from '../../support/options.js';
import type { Result } from '../change.js';
import { keptNodes } from '../points/kept.js';
import { type Join, joinAll } from './joins.js';
import { betterHit, Course, type Reach, touchesLine } from './rays.js';

export interface TrimOvershootsOptions {
  /** The longest overhang to cut off: metres on longitude and latitude, otherwise the unit of the coordinates. */
  tolerance: number;
}

/** At a node with more edges than this, a short one is a spoke and no overhang. */
const BUSIEST_JUNCTION = 64;

/** One segment behind a free end, from the vertex that is nearer to the end to the further one. */
interface Step {
  leg: End;
  index: number;
  near: Position;
  far: Position;
  /** The distance from the free end to `near`, and how much further a crossing may be. */
  walked: number;
  left: number;
}

function isFreeEnd(workspace: Workspace, location: LineLocation): boolean {
  const node = nodeOf(workspace.space, location);
  return node !== undefined && workspace.degree(node) === 1;
}

function crossingOn(workspace: Workspace, end: End, own: Edge[], step: Step, reach: Reach): Join | undefined {
  const { space } = workspace;
  const { leg, near, far } = step;
  const { levels } = workspace;
  const course = new Course(workspace, far, near, reach);
  const slack = workspace.rounding(near);
  const stop = interpolate(near, far, Math.min(1, (1.05 * step.left) / space.distance(near, far)));
  let best: Join | undefined;
  workspace.segments.along(near, stop, course.margin, (edge, index, a, b) => {
    for (let landing of course.meetings(edge, index, a, b)) {
      const along = fractionAlong(near, far, landing.at);
      const distance = space.distance(near, landing.at);
      const isOwnVertex = edge === leg.edge && landing.t === 0;
      if (isOwnVertex || along <= 0 || distance > step.left || within(near, landing.at, slack)) continue;
      if (along > 1 && !within(far, landing.at, slack)) continue;
      const cut = locationOn(
        leg.edge,
        step.index,
        leg.atStart ? near : far,
        leg.atStart ? far : near,
        landing.at,
        slack,
      );
      const elevation = levels.of(cut);
      if (!levels.agree(elevation, levels.of(landing))) continue;
      if (nodeOf(space, cut) !== undefined) {
        // The line has a node at the crossing. Unless it goes on from there, nothing was crossed.
        if (nodeOf(space, landing) !== undefined || !continuation(workspace, oppositeEnd(leg))) continue;
        landing = { ...landing, at: cut.at };
      }
      if (!workspace.isOpenTo(landing.at, elevation) || isFreeEnd(workspace, landing)) continue;
      const aimed = !!reach.aim && landing.t === 0;
      best = betterHit(best, {
        kind: 'overshoot',
        end,
        how: 'cut back',
        own,
        cut,
        leg,
        landing,
        distance: step.walked + distance,
        aimed,
      });
    }
  });
  return best;
}

/** An overshoot that has been split at its junction: the same input line goes on at the other side. */
function overhangAt(workspace: Workspace, end: End, own: Edge[], root: End, distance: number): Join | undefined {
  const degree = workspace.degree(root.node);
  // With three ends the line only passed the end of another, and crossed nothing.
  if (degree < 4 || degree > BUSIEST_JUNCTION) return undefined;
  const rest = workspace.edgesAt(root.node).filter((edge) => edge !== root.edge && sameInputLine(edge, root.edge));
  if (rest.length === 0) return undefined;
  const landing = { edge: undefined, index: 0, t: 0, at: plan(root.at) };
  return { kind: 'overshoot', end, how: 'cut back', own: [...own, ...rest], landing, distance, aimed: false };
}

/** The join to the line that a free end crossed last, within the tolerance along its own line. */
export function findOvershoot(workspace: Workspace, end: End, reach: Reach): Join | undefined {
  const { space } = workspace;
  const furthest = inclusive(space, reach.tolerance, end.at);
  const tail = tailOf(workspace, end, furthest);
  const own: Edge[] = [];
  let walked = 0;
  for (const leg of tail) {
    const line = leg.edge.coordinates;
    own.push(leg.edge);
    for (let n = 1; n < line.length && walked <= furthest; n++) {
      const near = line[leg.atStart ? n - 1 : line.length - n];
      const far = beside(space, line[leg.atStart ? n : line.length - 1 - n], near);
      const length = space.distance(near, far);
      if (length === 0) continue;
      const step = {
        leg,
        index: leg.atStart ? n - 1 : line.length - 1 - n,
        near,
        far,
        walked,
        left: furthest - walked,
      };
      const join = crossingOn(workspace, end, own, step, reach);
      if (join) return join;
      walked += length;
    }
  }
  return walked <= furthest ? overhangAt(workspace, end, own, oppositeEnd(tail[tail.length - 1]), walked) : undefined;
}

export function dropsKeptNode(workspace: Workspace, { end, distance }: Join, kept: Set<NodeId>): boolean {
  return kept.size > 0 && tailOf(workspace, end, distance * (1 - 1e-6)).some(({ node }) => kept.has(node));
}

/** Cuts each free end back to the line that it has just crossed, and makes the junction there. */
export function trimOvershoots(network: Network, options: TrimOvershootsOptions): Result {
  checkOptions('trimOvershoots', options, { tolerance: aTolerance });
  const workspace = new Workspace(network);
  const kept = keptNodes(workspace);
  const changes = joinAll(workspace, options, (end) => {
    const join = findOvershoot(workspace, end, options);
    return join && !touchesLine(workspace, end) && !dropsKeptNode(workspace, join, kept) ? join : undefined;
  });
  return { changes };
}
