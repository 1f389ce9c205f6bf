import type { Position } from 'geojson';
import type { GeoJSONInput } from '../../geojson/from-geojson.js';
import { readPoints } from '../../geojson/points.js';
import { turnEdge } from '../../network/turn.js';
import type { Network, NodeId } from '../../network/types.js';
import { Workspace } from '../../network/workspace.js';
import { NetmendError } from '../../support/errors.js';
import { checkOptions, isPosition, type Rules, someGeoJSON } from '../../support/options.js';
import { compareChanges, type Result } from '../change.js';
import { findReversed, reversedChange } from './reversed.js';

export interface OrientLinesOptions {
  /** Points, as GeoJSON or as positions. The node nearest to each is an outlet. */
  outlets?: GeoJSONInput | Position[];
}

const ORIENT_RULES: Rules<OrientLinesOptions> = { outlets: { ...someGeoJSON, expected: 'GeoJSON or positions' } };

function outletNodes(workspace: Workspace, outlets: GeoJSONInput | Position[]): NodeId[] {
  const { network, edges } = workspace;
  const isList = Array.isArray(outlets) && outlets.length > 0 && outlets.every(isPosition);
  const points = readPoints(network, 'outlets', isList ? { type: 'MultiPoint', coordinates: outlets } : outlets);
  if (points.length === 0) throw new NetmendError('`outlets` has no points.');
  const nodes = workspace.nodesOfDegree(1);
  const index = workspace.indexOfNodes(nodes);
  const meanLength = edges.reduce((sum, { attributes }) => sum + attributes.length, 0) / edges.length;
  return points.flatMap(({ at }) => {
    const [nearest] = index.nearest(at, Infinity, 1);
    if (!nearest) return [];
    const there = workspace.nodesAt(nearest.at).filter((node) => workspace.degree(node) > 0);
    // A stray point would turn a whole river toward the spring that happens to be nearest to it.
    const lengths = there.flatMap((node) => workspace.edgesAt(node)).map(({ attributes }) => attributes.length);
    if (nearest.distance <= meanLength || lengths.some((length) => nearest.distance <= length)) return there;
    const distance = Number(nearest.distance.toPrecision(3));
    throw new NetmendError(
      `The outlet at ${at[0]}, ${at[1]} is ${distance} from the nearest node, which is further than the lines are long. Move it onto the network.`,
    );
  });
}

/**
 * Turns the least length of lines, so that every node can reach an outlet along them. A component without one of the
 * `outlets` drains to the free end that needs the least turning.
 */
export function orientLines(network: Network, options?: OrientLinesOptions): Result {
  checkOptions('orientLines', options, ORIENT_RULES);
  const workspace = new Workspace(network);
  const edges = findReversed(workspace, options?.outlets && outletNodes(workspace, options.outlets));
  const changes = edges.map((edge) => reversedChange(workspace.space, edge));
  for (const edge of edges) turnEdge(workspace, edge);
  return { changes: changes.sort(compareChanges) };
}
