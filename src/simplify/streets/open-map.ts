import type { Position } from 'geojson';
import type { Workspace } from '../../network/workspace.js';
import { FALSE_NODE_RULES } from '../../repairs/chains/remove-false-nodes.js';
import type { Change } from '../../repairs/change.js';
import { applyJunctions, findJunctions } from '../../repairs/junctions/junctions.js';
import { touchingVertices } from '../../repairs/junctions/touching.js';
import { keptNodes } from '../../repairs/points/kept.js';
import { aFlag, type Rules } from '../../support/options.js';
import type { Ruler } from '../shapes/ruler.js';
import { type MapOptions, StreetMap } from './street-map.js';

export interface NodeOptions {
  /** The positions of nodes that must stay. */
  keep?: readonly Position[];
  /** First makes nodes where lines touch without one. Otherwise such lines stay as they are. */
  splitAtJunctions?: boolean;
}

export const NODE_RULES: Rules<NodeOptions> = { keep: FALSE_NODE_RULES.keep, splitAtJunctions: aFlag };

/** Lines that touch without a node are split or held: moving one would lose a junction that `repair` could make. */
export function openMap(
  workspace: Workspace,
  ruler: Ruler,
  { keep, splitAtJunctions, roadClass, keepsMiddles }: NodeOptions & Pick<MapOptions, 'roadClass' | 'keepsMiddles'>,
): { map: StreetMap; splits: Change[] } {
  const rules = { crossings: false, stretches: true, portals: true };
  const { junctions } = findJunctions(workspace, touchingVertices(workspace), rules);
  const splits = splitAtJunctions ? applyJunctions(workspace, junctions) : [];
  const fixed = new Set(splitAtJunctions ? [] : junctions.flatMap(({ edges }) => edges));
  return {
    map: new StreetMap(workspace, { ruler, kept: keptNodes(workspace, keep), fixed, roadClass, keepsMiddles }),
    splits,
  };
}
