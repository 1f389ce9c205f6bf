import { expect } from 'vitest';
import { repair } from '../../src/index.js';
import { viaFile } from './lattice.js';
import { mend, read } from './lines.js';

/** Repairs at a tolerance of 1, and checks that every line is accounted for and that the written result needs no more. */
export function settle(lines, given = {}, readOptions = {}) {
  const options = { tolerance: 1, ...given };
  const { network, changes } = mend(lines, repair, options, readOptions);
  const accounted = [...network.mapEdges((_edge, attributes) => attributes), ...changes];
  expect(new Set(accounted.flatMap(({ sources }) => sources)).size).toBe(lines.length);
  expect(repair(read(viaFile(network), { space: 'planar', ...readOptions }), options).changes).toEqual([]);
  return { network, changes };
}
