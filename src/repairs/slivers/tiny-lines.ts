import { isLift } from '../../network/levels.js';
import { semanticsOf } from '../../network/space-of.js';
import type { Edge } from '../../network/types.js';
import type { Workspace } from '../../network/workspace.js';
import { isEmpty, own, sameValue } from '../../properties/values.js';
import { HUB } from '../alongside/arms.js';
import { liesWithin } from '../alongside/move-nodes.js';

/** A bridge, a gate or a ramp is meant, however short it is, where none of the lines that it meets says the same. */
export function marksItsStretch(workspace: Workspace, edge: Edge): boolean {
  const { level, endLevels, properties } = edge.attributes;
  if (endLevels) return true;
  const semantics = semanticsOf(workspace.network);
  const marks = Object.keys(properties ?? {}).filter((name) => {
    const { stretch, oneway } = semantics.column(name);
    return stretch && !oneway && !isEmpty(own(properties, name));
  });
  if (level === undefined && marks.length === 0) return false;
  const ends = [edge.source, edge.target];
  if (ends.some((node) => workspace.degree(node) > HUB)) return false;
  const others = ends.flatMap((node) => workspace.edgesAt(node)).filter((other) => !isBetween(other, ends));
  const noneHas = (has: (other: Edge) => boolean): boolean => others.length > 0 && !others.some(has);
  return (
    (level !== undefined && noneHas((other) => other.attributes.level === level)) ||
    marks.some((name) => noneHas((other) => sameValue(own(other.attributes.properties, name), own(properties, name))))
  );
}

function isBetween({ source, target }: Edge, ends: number[]): boolean {
  return ends.includes(source) && ends.includes(target);
}

/** A loop that stays within the tolerance of its node, where that node has a longer line too. */
export function isTinyLoop(workspace: Workspace, edge: Edge, tolerance: number): boolean {
  const isTiny = (each: Edge): boolean =>
    each.source === each.target && !isLift(each) && liesWithin(workspace.space, each, each.coordinates[0], tolerance);
  return isTiny(edge) && !workspace.edgesAt(edge.source).every(isTiny) && !marksItsStretch(workspace, edge);
}
