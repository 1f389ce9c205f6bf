// A tolerance that the user left to the data.

import type { ToleranceSuggestion } from '../analysis/tolerance/suggest-tolerance.js';
import type { Job } from './job.js';
import { row } from './summary.js';

/** In the histogram's range, how far near misses are listed. Faults that are too few to stand out then still show. */
const NEAR_MISS_SHARE = 1 / 30;

/** The options that a suggestion stands for. */
export function withSuggestion(options: Job['options'], { tolerance, histogram }: ToleranceSuggestion): Job['options'] {
  if (!('nearMiss' in options)) return { ...options, tolerance };
  const nearMiss = options.nearMiss ?? Math.max(3 * tolerance, NEAR_MISS_SHARE * histogram[histogram.length - 1].to);
  return { ...options, tolerance, nearMiss };
}

/** Where the job's tolerance is `auto`, this puts a number in its place, and keeps the evidence with the job. */
export async function settleTolerance(job: Job): Promise<void> {
  if (job.options.tolerance !== 'auto') return;
  job.terminal.progress('Choosing a tolerance');
  const { suggestTolerance } = await import('../analysis/tolerance/suggest-tolerance.js');
  job.suggestion = suggestTolerance(job.network);
  job.options = withSuggestion(job.options, job.suggestion);
}

export function toleranceRows({ network, suggestion }: Pick<Job, 'network' | 'suggestion'>): string[] {
  if (!suggestion) return [];
  const unit = network.getAttribute('space') === 'geographic' ? ' m' : '';
  const chosen = `${suggestion.tolerance}${unit}, suggested by the data. Pass --tolerance to choose another.`;
  return [row('tolerance', chosen), `${''.padEnd(12)} ${suggestion.reason}`];
}
