// A street that is drawn once each way has four ends at a false node, and a passage through it for each direction.
//
//     ---a--> o ---b-->       a and d are twins, and so are b and c
//     <--d--- o <--c---       the passages are a-b and c-d

import { samePlace } from '../../geometry/positions.js';
import { isLift } from '../../network/levels.js';
import type { End } from '../../network/types.js';
import type { Workspace } from '../../network/workspace.js';

type Passage = [exit: End, next: End];

/** Whether two edges that end at one node have the same course, each the other way. */
export function areTwins({ space }: Workspace, a: End, b: End): boolean {
  const [there, back] = [a.edge.coordinates, b.edge.coordinates];
  if (a.edge.source !== b.edge.target || a.edge.target !== b.edge.source || a.atStart === b.atStart) return false;
  return there.length === back.length && there.every((at, i) => samePlace(space, at, back[back.length - 1 - i]));
}

/** Both passages through the node of `exit`, its own first, if just two pairs of twins on one level meet there. */
export function twinPassages(workspace: Workspace, exit: End): Passage[] | undefined {
  if (!exit.edge.directed || workspace.degree(exit.node) !== 4) return undefined;
  const ends = workspace.endsAt(exit.node);
  const fits = ({ edge }: End): boolean =>
    edge.directed &&
    edge.source !== edge.target &&
    !isLift(edge) &&
    !edge.attributes.endLevels &&
    edge.attributes.level === exit.edge.attributes.level;
  if (!ends.every(fits)) return undefined;
  const twins = ends.filter((end) => areTwins(workspace, exit, end));
  if (twins.length !== 1) return undefined;
  const [c, d] = ends.filter((end) => end !== twins[0] && end.edge !== exit.edge);
  if (!areTwins(workspace, c, d)) return undefined;
  const [next, back] = c.atStart === exit.atStart ? [d, c] : [c, d];
  return [
    [exit, next],
    [back, twins[0]],
  ];
}
