import type { Network } from '../network/types.js';
import { Workspace } from '../network/workspace.js';
import { compareChanges, type Result } from '../repairs/change.js';
import { aTolerance, checkOptions, type Rules } from '../support/options.js';
import { removeLeftNodes } from './edits/false-nodes.js';
import { DRAWING } from './limits.js';
import { joinShortLinks } from './rules/short-links.js';
import { Ruler } from './shapes/ruler.js';
import { NODE_RULES, type NodeOptions, openMap } from './streets/open-map.js';

export interface ConsolidateIntersectionsOptions extends NodeOptions {
  /** The longest street that is a link within a junction. */
  tolerance: number;
}

const RULES: Rules<ConsolidateIntersectionsOptions> = { tolerance: aTolerance, ...NODE_RULES };

/** Makes one node of the junctions that short links join. Nodes that are only close in plan stay apart. */
export function consolidateIntersections(network: Network, options: ConsolidateIntersectionsOptions): Result {
  checkOptions('consolidateIntersections', options, RULES);
  const workspace = new Workspace(network);

  // The bends with which streets are led to a junction are in proportion to the tolerance, whatever its unit.
  const scale = DRAWING.junction / (options.tolerance || 1);
  const { map, splits } = openMap(workspace, new Ruler(workspace.space, () => scale), {
    ...options,
    roadClass: false,
    keepsMiddles: true,
  });
  let changes = splits;
  for (let mark = 0; mark < workspace.edges.length; ) {
    const streets = map.streetsOf(workspace.edgesSince(mark));
    mark = workspace.edges.length;
    changes = changes.concat(joinShortLinks(map, streets, scale * options.tolerance));
  }
  removeLeftNodes(map);
  return { changes: changes.sort(compareChanges) };
}
