import { compareChanges } from '../repairs/change.js';
import { splitAtJunctions } from '../repairs/junctions/split-at-junctions.js';
import { consolidateIntersections } from '../simplify/consolidate-intersections.js';
import { simplify } from '../simplify/simplify.js';
import type { Job } from './job.js';
import { runRepair } from './run-repair.js';

const STEPS = { simplify, consolidateIntersections };

/** Files come with streets that run on through their junctions, as OpenStreetMap's do, so those are split first. */
export function runSimplify(job: Job, step: keyof typeof STEPS): Promise<void> {
  const { splitAtJunctions: splits, ...options } = job.options;
  // These options are not those of a repair, which the report's check of the result would take them for.
  return runRepair({ ...job, options: {} }, (network) => {
    const split = splits === false ? [] : splitAtJunctions(network).changes;
    return { changes: split.concat(STEPS[step](network, options as never).changes).sort(compareChanges) };
  });
}
