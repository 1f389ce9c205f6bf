import type { GeoJSONInput } from '../../geojson/from-geojson.js';
import { type Outline, readOutlines } from '../../geojson/outlines.js';
import type { End, Network } from '../../network/types.js';
import { Workspace } from '../../network/workspace.js';
import { SegmentIndex } from '../../spatial/segment-index.js';
import { aDistance, aFlag, aTolerance, checkOptions, type Rules, someGeoJSON } from '../../support/options.js';
import { Barrier } from '../barrier.js';
import type { Result } from '../change.js';
import { keptNodes } from '../points/kept.js';
import { fromFixedEnd, type Join, joinAll } from './joins.js';
import { atLevelOf, castRay, headingOf, type Reach, touchesAny, touchesLine } from './rays.js';

export interface ExtendLinesOptions {
  /** The furthest that an end may reach: metres on longitude and latitude, otherwise the unit of the coordinates. */
  tolerance: number;
  /** Lines and polygon outlines to extend to, in place of the network's own lines. */
  target?: GeoJSONInput;
  /** Lines and polygons that no new piece may cross or enter. */
  barrier?: GeoJSONInput;
  /** How far to go on past a hit. */
  extension?: number;
  /** With `false`, the line that is hit gets the vertex but is not split. */
  split?: boolean;
}

const RULES: Rules<ExtendLinesOptions> = {
  tolerance: aTolerance,
  barrier: someGeoJSON,
  target: someGeoJSON,
  extension: aDistance,
  split: aFlag,
};

export type Target = SegmentIndex<Outline>;

export function targetOf(workspace: Workspace, geojson: unknown): Target | undefined {
  if (geojson === undefined) return undefined;
  return new SegmentIndex(workspace.space, readOutlines(workspace.network, 'target', geojson));
}

export interface RayRules extends Reach {
  barrier: Barrier | undefined;
}

/** The join to the nearest line straight ahead: of the target if there is one, otherwise of the end's level. */
export function findUndershoot(workspace: Workspace, end: End, rules: RayRules, target?: Target): Join | undefined {
  const elevation = workspace.levels.ofEnd(end);
  const hit = target
    ? castRay(workspace, target, end, rules)
    : castRay(workspace, workspace.segments, end, rules, atLevelOf(workspace, end));
  if (!hit || !workspace.isOpenTo(hit.landing.at, elevation) || rules.barrier?.blocks(end.at, hit.landing.at))
    return undefined;
  const { edge, index, t, at } = hit.landing;
  const landing = { edge: 'key' in edge ? edge : undefined, index, t, at };
  return { kind: 'undershoot', end, how: 'extend', own: [end.edge], landing, distance: hit.distance, aimed: hit.aimed };
}

/** As `findUndershoot`, but an end that already touches a line goes no further. */
export function findExtension(workspace: Workspace, end: End, rules: RayRules, target?: Target): Join | undefined {
  const join = findUndershoot(workspace, end, rules, target);
  if (!join || touchesLine(workspace, end) || (target && touchesAny(workspace, target, end.at))) return undefined;
  return join;
}

function withTip(workspace: Workspace, join: Join, extension: number, barrier: Barrier | undefined): Join {
  const { at } = join.landing;
  const step = headingOf(workspace, join.end)?.step ?? [0, 0];
  const tip = [at[0] + step[0] * extension, at[1] + step[1] * extension];
  const blocked = barrier?.blocks(at, tip) || !workspace.isOpenTo(tip, workspace.levels.ofEnd(join.end));
  return blocked || workspace.space.distance(at, tip) === 0 ? join : { ...join, tip };
}

/** Continues each dangle along its last segment to the nearest line, and makes a junction there. */
export function extendLines(network: Network, options: ExtendLinesOptions): Result {
  checkOptions('extendLines', options, RULES);
  const { tolerance, extension, split } = options;
  const workspace = new Workspace(network);
  const target = targetOf(workspace, options.target);
  const barrier = Barrier.of(workspace, options.barrier);
  const kept = keptNodes(workspace);
  const changes = joinAll(workspace, { tolerance, split }, (end) => {
    const join = findExtension(workspace, end, { tolerance, barrier }, target);
    if (!join) return undefined;
    const whole = extension ? withTip(workspace, join, extension, barrier) : join;
    return kept.has(end.node) ? fromFixedEnd(whole) : whole;
  });
  return { changes };
}
