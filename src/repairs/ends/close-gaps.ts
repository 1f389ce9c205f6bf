import type { GeoJSONInput } from '../../geojson/from-geojson.js';
import { Edits } from '../../network/edits.js';
import { sourcesOf } from '../../network/merge.js';
import type { Network } from '../../network/types.js';
import { Workspace } from '../../network/workspace.js';
import { aDistance, aTolerance, checkOptions, type Rules, someGeoJSON } from '../../support/options.js';
import type { Change, Result } from '../change.js';
import { rulesOf } from '../rules.js';
import { findGaps, type Gap } from './gaps.js';

export interface CloseGapsOptions {
  /** The widest gap to close: metres on longitude and latitude, otherwise the unit of the coordinates. */
  tolerance: number;
  /** Lines and polygons that no end may cross or enter. */
  barrier?: GeoJSONInput;
  /** Two free ends join only if their courses are in line to within this many degrees. It keeps parallel rows apart. */
  maxAngle?: number;
}

export const GAP_RULES: Rules<CloseGapsOptions> = {
  tolerance: aTolerance,
  barrier: someGeoJSON,
  maxAngle: {
    expected: 'an angle in degrees, from 0 to 180',
    accepts: (value) => aDistance.accepts(value) && (value as number) <= 180,
  },
};

export function applyGaps(workspace: Workspace, gaps: Gap[]): Change[] {
  const edits = new Edits(workspace);
  const changes = gaps.map(({ ends, at, anchor, isCorner }): Change => {
    const edges = anchor === undefined ? [] : workspace.edgesAt(anchor);
    let distance = 0;
    for (const end of ends) {
      edits.moveEnd(end, at);
      edges.push(end.edge);
      distance = Math.max(distance, workspace.space.distance(end.at, at));
    }
    return { kind: isCorner ? 'corner' : 'gap', at, sources: sourcesOf(edges), distance };
  });
  edits.apply();
  return changes;
}

/** Moves nearby dangles to their centroid, and a dangle near a connected node to that node. */
export function closeGaps(network: Network, options: CloseGapsOptions): Result {
  checkOptions('closeGaps', options, GAP_RULES);
  const workspace = new Workspace(network);
  const rules = rulesOf(workspace, options);
  const ends = workspace.freeEnds().filter(({ node }) => !rules.kept.has(node));
  return { changes: applyGaps(workspace, findGaps(workspace, ends, rules)) };
}
