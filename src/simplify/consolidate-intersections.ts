import type { Position } from 'geojson';
import type { Network } from '../network/types.js';
import { Workspace } from '../network/workspace.js';
import { FALSE_NODE_RULES } from '../repairs/chains/remove-false-nodes.js';
import { type Change, compareChanges, type Result } from '../repairs/change.js';
import { aTolerance, checkOptions, type Rules } from '../support/options.js';
import { removeLeftNodes } from './edits/false-nodes.js';
import { DRAWING } from './limits.js';
import { joinShortLinks } from './rules/short-links.js';
import { Ruler } from './shapes/ruler.js';
import { openMap } from './streets/open-map.js';

export interface ConsolidateIntersectionsOptions {
  /** The longest street that is a link within a junction. */
  tolerance: number;
  /** The positions of nodes that must stay. */
  keep?: readonly Position[];
}

const RULES: Rules<ConsolidateIntersectionsOptions> = { tolerance: aTolerance, keep: FALSE_NODE_RULES.keep };

/** Makes one node of the junctions that short links join. Nodes that are only close in plan stay apart. */
export function consolidateIntersections(network: Network, options: ConsolidateIntersectionsOptions): Result {
  checkOptions('consolidateIntersections', options, RULES);
  const workspace = new Workspace(network);
  if (options.tolerance === 0) return { changes: [] };
  // The bends with which streets are led to a junction are in proportion to the tolerance, whatever its unit.
  const scale = DRAWING.junction / options.tolerance;
  const map = openMap(workspace, new Ruler(workspace.space, () => scale), { keep: options.keep, roadClass: false });
  let changes: Change[] = [];
  for (let mark = 0; mark < workspace.edges.length; ) {
    const streets = map.streetsOf(workspace.edgesSince(mark));
    mark = workspace.edges.length;
    changes = changes.concat(joinShortLinks(map, streets, DRAWING.junction));
  }
  removeLeftNodes(map);
  return { changes: changes.sort(compareChanges) };
}
