import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Workspace } from '../../src/network/workspace.js';
import { touchingTones } from '../../src/view/scene/tones.js';
import { spellDistance } from '../../src/view/scene/wording.js';
import { networkOf } from './networks.js';

test('lines that share a node differ in tone, at a false node even beside the busiest junction', () => {
  const node = fc.integer({ min: 0, max: 11 });
  fc.assert(
    fc.property(fc.array(fc.tuple(node, node), { maxLength: 60, size: 'max' }), (pairs) => {
      const network = networkOf(
        'planar',
        pairs.map(([a, b]) => `${a} 0, 0 1, ${b * b} 0`),
      );
      const tones = touchingTones(new Workspace(network));
      const calm = network.everyNode((key) => network.degree(key) <= 4);
      for (const key of network.filterNodes((key) => calm || network.degree(key) === 2)) {
        const edges = network.edges(key);
        expect(new Set(edges.map((edge) => tones[Number(edge)])).size).toBe(edges.length);
      }
    }),
  );
});

test.each([
  ['geographic', 0.002, '2 mm'],
  ['geographic', 0.2, '20 cm'],
  ['geographic', 12.34, '12.3 m'],
  ['geographic', 2500, '2.5 km'],
  ['planar', 1, '1 unit'],
  ['planar', 2e-9, '2e-9 units'],
] as const)('a %s distance of %s reads %s', (space, distance, words) => {
  expect(spellDistance(space, distance)).toBe(words);
});
