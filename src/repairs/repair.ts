import type { Network } from '../network/types.js';
import { Workspace } from '../network/workspace.js';
import { checkOptions } from '../support/options.js';
import { compareChanges, type Result } from './change.js';
import type { IslandsResult } from './components/remove-islands.js';
import { REPAIR_RULES, type RepairOptions } from './options.js';
import { Pipeline } from './pipeline.js';

/** It has `dropped` when islands were asked for. */
export type RepairResult = Result & Partial<IslandsResult>;

/** Mends every kind of fault within the tolerance. The result is ready for routing, and a second run changes nothing. */
export function repair(network: Network, options: RepairOptions): RepairResult {
  checkOptions('repair', options, REPAIR_RULES);
  const pipeline = new Pipeline(new Workspace(network), options);
  const dropped = pipeline.run();
  const changes = pipeline.changes.sort(compareChanges);
  return dropped ? { changes, dropped } : { changes };
}
