// A junction that is made just short of a line's free end leaves the rest of that line as a spur. It is trimmed once it
// is clear that it leads nowhere.
//
//     --------+--o
//             |

import type { Position } from 'geojson';
import { sameInputLine } from '../../network/merge.js';
import type { NodeId } from '../../network/types.js';
import type { Workspace } from '../../network/workspace.js';
import type { Change, ChangeKind } from '../change.js';
import type { RepairRules } from '../rules.js';
import { dropSpurs, type Spur } from './remove-spurs.js';

const JOINS: ChangeKind[] = ['undershoot', 'overshoot', 'snap'];
/** In tolerances. Past a junction that was drawn exactly, a longer dead end may be meant. */
const PAST_EXACT_JUNCTION = 0.5 * (1 - 1e-6);

/** `made` are the changes since the last call. A tip that `isHeld` stays. */
export function trimLeftovers(
  workspace: Workspace,
  made: Change[],
  { tolerance, kept }: RepairRules,
  isHeld: (tip: Position) => boolean,
): Change[] {
  const teesOf = (kinds: ChangeKind[]): NodeId[] =>
    made
      .flatMap(({ kind, at }) => (kinds.includes(kind) ? workspace.nodesAt(at) : []))
      .filter((node) => workspace.degree(node) === 3);
  const joined = new Set(teesOf(JOINS).filter((node) => !workspace.isOriginal(node)));
  const split = new Set(teesOf(['unsplit junction']));
  if (joined.size + split.size === 0) return [];
  const wasCutOff = ({ root, edges, length }: Spur): boolean =>
    split.has(root) &&
    length < PAST_EXACT_JUNCTION * tolerance &&
    workspace.edgesAt(root).some((edge) => !edges.includes(edge) && sameInputLine(edge, edges[edges.length - 1]));
  const goes = (spur: Spur): boolean => (joined.has(spur.root) || wasCutOff(spur)) && !isHeld(spur.tip);
  return dropSpurs(workspace, tolerance, kept, goes).map((change) => ({ ...change, kind: 'overshoot' }));
}
