import { inclusive, plan } from '../../geometry/positions.js';
import { nodeOf } from '../../network/locations.js';
import { NetworkDistances } from '../../network/network-distances.js';
import type { Edge, End, LineLocation, Network, NodeId } from '../../network/types.js';
import { Workspace } from '../../network/workspace.js';
import { aDistance, aFlag, checkOptions, type Rules } from '../../support/options.js';
import type { Result } from '../change.js';
import { wouldFold } from '../ends/folding.js';
import { type Join, joinAll } from '../ends/joins.js';
import { closestLocations, findSnap } from '../ends/snap.js';
import { crossingPoints } from './crossings.js';
import { applyJunctions, findJunctions, type Junction } from './junctions.js';
import { splitLifts } from './lifts.js';
import { touchingVertices } from './touching.js';

export interface SplitAtJunctionsOptions {
  /** How far from a line an end may be and still lie on it. By default only rounding error is allowed. */
  tolerance?: number;
  /** Also splits lines that cross without a shared vertex. Such a crossing may be a bridge. */
  crossings?: boolean;
}

const RULES: Rules<SplitAtJunctionsOptions> = { tolerance: aDistance, crossings: aFlag };

/** A free end that all but lies on a line moves onto it. */
function findNearlyOn(workspace: Workspace, end: End, tolerance: number): Join | undefined {
  const join = findSnap(workspace, end, { tolerance, barrier: undefined });
  if (!join) return undefined;
  const stays = join.landing.edge === end.edge || wouldFold(workspace.space, end, join.landing.at);
  return { ...join, kind: 'unsplit junction', how: stays ? 'extend' : 'move' };
}

/** A connected node never moves, so the lines that all but pass through it are bent to it. */
function findPassing(workspace: Workspace, node: NodeId, tolerance: number): Junction | undefined {
  const { space } = workspace;
  const { x, y } = workspace.nodeAttributes[node];
  const at = plan([x, y]);
  const distances = new NetworkDistances(workspace, node, 4 * tolerance);
  const seen = new Set<Edge>();
  const cuts: LineLocation[] = [];
  const passes = (location: LineLocation): boolean =>
    location.edge.source !== node &&
    location.edge.target !== node &&
    workspace.hasLevel(node, workspace.levels.of(location));
  for (const { landing } of closestLocations(workspace, at, inclusive(space, tolerance, at), passes)) {
    if (seen.has(landing.edge)) continue;
    seen.add(landing.edge);
    if (nodeOf(space, landing) === undefined && distances.toLocation(landing) === Infinity)
      cuts.push({ ...landing, at });
  }
  if (cuts.length === 0) return undefined;
  return {
    kind: 'unsplit junction',
    at,
    cuts,
    moves: [],
    edges: [...workspace.edgesAt(node), ...cuts.map((cut) => cut.edge)],
  };
}

/** Makes a node where an end lies on a line and where lines share a vertex. */
export function splitAtJunctions(network: Network, options: SplitAtJunctionsOptions = {}): Result {
  checkOptions('splitAtJunctions', options, RULES);
  const { tolerance = 0, crossings = false } = options;
  const workspace = new Workspace(network);
  const lifts = splitLifts(workspace);
  const sites = touchingVertices(workspace).concat(crossings ? crossingPoints(workspace, workspace.edges) : []);
  const { junctions } = findJunctions(workspace, sites, { crossings, stretches: false, portals: true });
  const exact = lifts.concat(applyJunctions(workspace, junctions));
  if (tolerance === 0) return { changes: exact };

  const moved = joinAll(workspace, { tolerance }, (end) => findNearlyOn(workspace, end, tolerance));
  const connected = workspace.nodesOfDegree(2);
  const bent = applyJunctions(
    workspace,
    connected.flatMap((node) => findPassing(workspace, node, tolerance) ?? []),
  );
  return { changes: [...exact, ...moved, ...bent] };
}
