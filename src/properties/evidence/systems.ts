// A property on which lines that meet nearly always agree names separate systems, such as foul and storm pipes.

import { isEmpty, own } from '../values.js';
import { dissent, type Sample, type SampledEnd, valuesOf } from './sample.js';

const MOST_SYSTEMS = 12;
const ENOUGH_MEETINGS = 10;
const MOST_MIXED = 0.05;
/** A property with one value nearly everywhere agrees by chance. This share of the lines must have another. */
const LEAST_MINORITY = 0.05;

/** The share of the meetings at which lines differ, and how many meetings could tell. */
function mixing(meetings: SampledEnd[][], name: string): { share: number; count: number } {
  let count = 0;
  let mixed = 0;
  for (const ends of meetings) {
    let first: unknown;
    let said = 0;
    let differs = false;
    for (const { line } of ends) {
      const value = own(line.properties, name);
      if (isEmpty(value)) continue;
      if (said++ === 0) first = value;
      differs ||= value !== first;
    }
    if (said > 1) count++;
    if (differs) mixed++;
  }
  return { share: count && mixed / count, count };
}

export function recogniseSystems(sample: Sample, names: string[]): string[] {
  // Any property agrees along a street that is drawn in pieces. Junctions are the harder test.
  const junctions = sample.meetings.filter((ends) => ends.length > 2);
  return names.filter((name) => {
    const values = valuesOf(sample, name);
    if (values.length < sample.lines.length / 2) return false;
    const kinds = new Set(values).size;
    if (kinds < 2 || kinds > MOST_SYSTEMS) return false;
    const minority = dissent(values) / values.length;
    if (minority < LEAST_MINORITY || mixing(junctions, name).share > MOST_MIXED) return false;
    const { share, count } = mixing(sample.meetings, name);
    return count >= ENOUGH_MEETINGS && share <= Math.min(MOST_MIXED, minority / 3);
  });
}
