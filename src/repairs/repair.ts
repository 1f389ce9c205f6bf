import type { Network } from '../network/types.js';
import { Workspace } from '../network/workspace.js';
import { checkOptions } from '../support/options.js';
import { compareChanges, type Result } from './change.js';
import type { IslandsResult } from './components/remove-islands.js';
import { mixedJoinWarnings, watchJoins } from './mixed-joins.js';
import { REPAIR_RULES, type RepairOptions } from './options.js';
import { Pipeline } from './pipeline.js';
import { type PointsResult, pointWarnings } from './points/split-at-points.js';

/** It has `dropped` when islands were asked for, and `unreached` and `crowded` with `points`. */
export type RepairResult = Result & Partial<IslandsResult> & Partial<PointsResult>;

/** Mends every kind of fault within the tolerance. The result is ready for routing, and a second run changes nothing. */
export function repair(network: Network, options: RepairOptions): RepairResult {
  checkOptions('repair', options, REPAIR_RULES);
  const workspace = new Workspace(network);
  const pipeline = new Pipeline(workspace, options);
  const countJoins = options.onWarning && watchJoins(network);
  const dropped = pipeline.run();
  const result = { changes: pipeline.changes.sort(compareChanges), ...(dropped && { dropped }), ...pipeline.placed };
  const warnings = countJoins ? [...mixedJoinWarnings(countJoins(result.changes)), ...pointWarnings(result)] : [];
  for (const warning of warnings) options.onWarning?.(warning);
  return result;
}
