// Where on the network a point belongs.

import type { GivenPoint } from '../../geojson/points.js';
import { levelOf } from '../../geojson/reading/tags.js';
import { beside, compareDistances, comparePositions, inclusive } from '../../geometry/positions.js';
import { isLift } from '../../network/levels.js';
import { semanticsOf } from '../../network/space-of.js';
import type { Edge, LineLocation, NodeId } from '../../network/types.js';
import { endOf, type Workspace } from '../../network/workspace.js';
import { isEmpty, own } from '../../properties/values.js';
import { closestLocations } from '../ends/snap.js';

/** It has a `node` or, where a line must be cut, a `landing`. */
export interface Place {
  node?: NodeId;
  landing?: LineLocation;
  distance: number;
}

/** A point that names a level, as a manhole may name its system, belongs to no line of another. */
function levelTest(workspace: Workspace, { feature, index }: GivenPoint): (edge: Edge) => boolean {
  const names = semanticsOf(workspace.network).meaning.levels.filter((name) => !isEmpty(own(feature.properties, name)));
  return ({ attributes: { properties } }) =>
    names.every((name) => levelOf(name, feature, index) === levelOf(name, { ...feature, properties }, index));
}

export function findPlace(workspace: Workspace, point: GivenPoint, tolerance: number): Place | undefined {
  const { space, levels } = workspace;
  const { at } = point;
  const reach = inclusive(space, tolerance, at);
  const isOnLevel = levelTest(workspace, point);
  const isAtHeight = (z: number | undefined): boolean =>
    levels.zTolerance === undefined || levels.heightsAgree(z, at[2]);
  const hits = closestLocations(
    workspace,
    at,
    reach,
    (location) => isOnLevel(location.edge) && (isLift(location.edge) || isAtHeight(levels.of(location).z)),
  );
  const open = hits.filter(
    ({ landing }) =>
      !isLift(landing.edge) && !landing.edge.attributes.endLevels && workspace.isOpenTo(landing.at, levels.of(landing)),
  );
  // A valve that lies on one pipe does not belong to the junction of another beside it.
  const [nearest] = hits
    .filter(({ distance }) => open.length === 0 || distance <= open[0].distance + reach / 2)
    .flatMap(({ landing: { edge } }) => [endOf(edge, true), endOf(edge, false)])
    .map((end) => ({ end, z: levels.ofEnd(end).z, distance: space.distance(at, beside(space, end.at, at)) }))
    .filter(({ z, distance }) => distance <= reach && isAtHeight(z))
    .sort(
      (a, b) =>
        compareDistances(a.distance, b.distance) ||
        comparePositions(a.end.at, b.end.at) ||
        (a.z ?? 0) - (b.z ?? 0) ||
        compareLevels(a.end.edge, b.end.edge),
    );
  if (nearest) return { node: nearest.end.node, distance: nearest.distance };
  return open
    .filter(({ distance }) => compareDistances(distance, open[0].distance) === 0)
    .sort((a, b) => compareLevels(a.landing.edge, b.landing.edge))[0];
}

/** Where lines lie above one another and the point does not say which is meant, the ground comes first. */
function compareLevels(a: Edge, b: Edge): number {
  const [first, second] = [a, b].map(({ attributes }) => String(attributes.level ?? ''));
  return first < second ? -1 : Number(first > second);
}
