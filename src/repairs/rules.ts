import type { NodeId } from '../network/types.js';
import type { Workspace } from '../network/workspace.js';
import type { SplitOn } from '../properties/compare.js';
import { Barrier } from './barrier.js';
import { keptNodes } from './points/kept.js';

/** The options as the finders need them: with their defaults, and read into the workspace's terms. */
export interface RepairRules {
  tolerance: number;
  barrier: Barrier | undefined;
  /** The nodes that must stay where they are. */
  kept: Set<NodeId>;
  splitOn: SplitOn | undefined;
  maxAngle: number | undefined;
  thorough: boolean;
  // Whether these steps are going to run, where that changes what another one finds.
  closeGaps: boolean;
  trimOvershoots: boolean;
  removeDuplicates: boolean;
  removeSpurs: boolean;
}

type Given = Partial<Omit<RepairRules, 'barrier' | 'kept'>> & { barrier?: unknown; keep?: readonly number[][] };

export function rulesOf(workspace: Workspace, options: Given): RepairRules {
  return {
    tolerance: options.tolerance ?? 0,
    barrier: Barrier.of(workspace, options.barrier),
    kept: keptNodes(workspace, options.keep),
    splitOn: options.splitOn,
    maxAngle: options.maxAngle,
    thorough: options.thorough === true,
    closeGaps: options.closeGaps !== false,
    trimOvershoots: options.trimOvershoots !== false,
    removeDuplicates: options.removeDuplicates !== false,
    removeSpurs: options.thorough === true && options.removeSpurs !== false,
  };
}
