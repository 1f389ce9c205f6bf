import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ExactSum } from '../../src/support/exact-sum.js';

const sumOf = (terms) => terms.reduce((sum, term) => sum.add(term), new ExactSum());

test('a sum is the nearest double to the true one, in any order and in any parts', () => {
  const term = fc
    .tuple(fc.integer({ min: -1000, max: 1000 }), fc.nat(120))
    .map(([digits, power]) => digits * 2 ** power);
  fc.assert(
    fc.property(fc.array(term), fc.array(term), (a, b) => {
      const truth = Number([...a, ...b].reduce((sum, each) => sum + BigInt(each), 0n));
      expect(sumOf([...a, ...b]).value).toBe(truth);
      expect(sumOf([...sumOf(b).parts, ...sumOf(a.toReversed()).parts]).value).toBe(truth);
    }),
    { seed: 1, numRuns: 500 },
  );
  expect(sumOf([2 ** 53, 1, 2 ** -60]).value).toBe(2 ** 53 + 2);
});
