// Dead ends that `repair` leaves, though a line is not far: the places where the tolerance or a level decided.

import { inclusive, plan } from '../geometry/positions.js';
import { sourcesOf } from '../network/merge.js';
import { NetworkDistances } from '../network/network-distances.js';
import type { Edge, End, LineLocation } from '../network/types.js';
import { endOf, type Workspace } from '../network/workspace.js';
import { twinOf } from '../repairs/alongside/arms.js';
import { atLevelOf, type Hit } from '../repairs/ends/rays.js';
import { closestLocations, nearestOpening } from '../repairs/ends/snap.js';
import { type Finding, spell } from './finding.js';

/** A bridge may start at that node, or pass over it. */
function nodeOfOtherLevel(workspace: Workspace, end: End, tolerance: number): Hit<Edge> | undefined {
  const { space } = workspace;
  const reach = inclusive(space, tolerance, end.at);
  const isOther = ({ edge }: LineLocation): boolean => edge.attributes.level !== end.edge.attributes.level;
  const ends =
    workspace.hasLevels && !workspace.levels.stacksNodes
      ? closestLocations(workspace, end.at, reach, isOther).flatMap(({ landing }) => [
          endOf(landing.edge, true),
          endOf(landing.edge, false),
        ])
      : [];
  const distances = new NetworkDistances(workspace, end.node, 2 * tolerance, end.edge);
  const near = ends.find(({ node, at }) => space.distance(end.at, at) <= reach && distances.toNode(node) === Infinity);
  return (
    near && {
      landing: { edge: near.edge, index: 0, t: 0, at: near.at },
      distance: space.distance(end.at, near.at),
      aimed: false,
    }
  );
}

interface Miss extends Hit<Edge> {
  end: End;
}

function missesOfFreeEnds(workspace: Workspace, tolerance: number, radius: number): Miss[] {
  return workspace.freeEnds().flatMap((end) => {
    const hit =
      nearestOpening(workspace, end, { tolerance: radius, barrier: undefined }, atLevelOf(workspace, end)) ??
      nodeOfOtherLevel(workspace, end, tolerance);
    return hit ? { ...hit, end } : [];
  });
}

/** A street that is drawn once each way ends in twin ends. Within the tolerance, they are a rough fault. */
function missesOfTwinEnds(workspace: Workspace, tolerance: number, radius: number): Miss[] {
  const misses: Miss[] = [];
  if (workspace.network.directedSize === 0) return misses;
  for (let node = 0; node < workspace.nodeKeys.length; node++) {
    if (workspace.degree(node) !== 2) continue;
    const [end] = workspace.endsAt(node).sort((a, b) => Number(a.atStart) - Number(b.atStart));
    const twin = twinOf(workspace, end);
    if (!twin || twin.edge === end.edge) continue;
    const isLevel = atLevelOf(workspace, end);
    const counts = (location: LineLocation): boolean => location.edge !== twin.edge && isLevel(location);
    const hit = nearestOpening(workspace, end, { tolerance: radius, barrier: undefined }, counts);
    if (hit && hit.distance > inclusive(workspace.space, tolerance, end.at)) misses.push({ ...hit, end });
  }
  return misses;
}

export function nearMisses(workspace: Workspace, tolerance: number, radius: number): Finding[] {
  const { network, space } = workspace;
  const reported = new Set<string>();
  const misses = [missesOfFreeEnds, missesOfTwinEnds].flatMap((find) => find(workspace, tolerance, radius));
  return misses.flatMap(({ end, landing, distance }) => {
    // Two ends that miss each other are one finding.
    if (reported.has(`${workspace.nodeAt(landing.at)} ${end.node}`)) return [];
    reported.add(`${end.node} ${workspace.nodeAt(landing.at)}`);
    const why = !atLevelOf(workspace, end)(landing)
      ? 'at a node of another level'
      : distance > inclusive(space, tolerance, end.at)
        ? 'beyond the tolerance'
        : 'but the options or the shape of the lines keep them apart';
    const reason = `A free end is ${spell(network, distance)} from a line, ${why}.`;
    return {
      kind: 'near miss',
      at: plan(end.at),
      sources: sourcesOf([end.edge, landing.edge]),
      distance,
      reason,
      mendable: false,
    };
  });
}
