// Roles that were not given, from well-known names that the data bears out. A wrong guess is worse than none.

import { namesIn, type Pair, type RoleLists } from '../roles.js';
import { recogniseEnds, recogniseHeights, recogniseUnorderedEnds } from './ends.js';
import { recogniseIds } from './ids.js';
import { recogniseLengths, recogniseTravelTime } from './lengths.js';
import type { Sample } from './sample.js';
import { recogniseAddresses, recogniseSides } from './sides.js';

/** The given roles, and after them those that were recognised. A property that has a role gets no other. */
export function withRecognised(sample: Sample, given: RoleLists): { roles: RoleLists; unordered: string[] } {
  const roles = structuredClone(given);
  const rest = (): Sample => {
    const taken = new Set(namesIn(roles));
    return { ...sample, names: sample.names.filter((name) => !taken.has(name)) };
  };
  const addPairs = (list: Pair[], pairs: Pair[]): void => {
    for (const pair of pairs) if (!list.flat().some((name) => pair.includes(name))) list.push(pair);
  };
  const addresses = recogniseAddresses(rest());
  addPairs(roles.ranges, addresses.ranges);
  addPairs(roles.sides, addresses.sides);
  addPairs(roles.ends, recogniseEnds(rest()));
  const ordered = roles.ends.length;
  addPairs(roles.ends, recogniseUnorderedEnds(rest()));
  addPairs(roles.ranges, recogniseHeights(rest()));
  addPairs(roles.sides, recogniseSides(rest()));
  roles.lengths.push(...recogniseLengths(rest()));
  roles.lengths.push(...recogniseTravelTime(rest(), roles.lengths));
  const isOsmnx = sample.names.includes('u') && sample.names.includes('v') && sample.names.includes('key');
  roles.ids.push(...recogniseIds(rest(), isOsmnx));
  return { roles, unordered: roles.ends.slice(ordered).flat() };
}
