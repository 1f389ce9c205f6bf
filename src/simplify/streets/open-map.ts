import type { Position } from 'geojson';
import type { Workspace } from '../../network/workspace.js';
import { findJunctions } from '../../repairs/junctions/junctions.js';
import { touchingVertices } from '../../repairs/junctions/touching.js';
import { keptNodes } from '../../repairs/points/kept.js';
import type { Ruler } from '../shapes/ruler.js';
import { StreetMap } from './street-map.js';

/** Lines that touch without a node are held as they are: moving one would lose a junction that `repair` could make. */
export function openMap(
  workspace: Workspace,
  ruler: Ruler,
  options: { keep?: readonly Position[]; roadClass?: string | false },
): StreetMap {
  const rules = { crossings: false, stretches: false, portals: true };
  const { junctions } = findJunctions(workspace, touchingVertices(workspace), rules);
  const fixed = new Set(junctions.flatMap(({ edges }) => edges));
  return new StreetMap(workspace, {
    ruler,
    kept: keptNodes(workspace, options.keep),
    fixed,
    roadClass: options.roadClass,
  });
}
