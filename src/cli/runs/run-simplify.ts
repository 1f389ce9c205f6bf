import { consolidateIntersections } from '../../simplify/consolidate-intersections.js';
import { simplify } from '../../simplify/simplify.js';
import type { Job } from '../job.js';
import { runRepair } from './run-repair.js';

const STEPS = { simplify, consolidateIntersections };

/** Files come with streets that run on through their junctions, as OpenStreetMap's do, so those are split first. */
export function runSimplify(job: Job, step: keyof typeof STEPS): Promise<void> {
  const options = { ...job.options, splitAtJunctions: job.options.splitAtJunctions !== false };
  // These options are not those of a repair, which the report's check of the result would take them for.
  return runRepair({ ...job, options: {} }, (network) => STEPS[step](network, options as never));
}
