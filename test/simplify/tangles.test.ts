import { describe, expect, test } from 'vitest';
import { consolidateIntersections, fromGeoJSON, simplify } from '../../src/index.js';
import { featuresOf } from './places.js';
import { checkPromises, stored } from './promises.js';
import { randomTown } from './random-town.js';

const junctionsOf = (network) =>
  network
    .filterNodes((node) => network.degree(node) > 2)
    .map(
      (node) =>
        `${network.getNodeAttribute(node, 'x').toFixed(3)} ${network.getNodeAttribute(node, 'y').toFixed(3)} ${network.degree(node)}`,
    )
    .sort();

const costOf = (network) => network.reduceEdges((sum, _edge, { properties }) => sum + properties.cost, 0);

describe.each([
  ['simplify', simplify],
  ['consolidateIntersections', (network) => consolidateIntersections(network, { tolerance: 15 })],
])('%s on random tangles', (_name, step) => {
  const seeds = Array.from({ length: Number(process.env.NETMEND_TANGLES ?? 60) }, (_, seed) => seed);
  const run = (lines, seed) => {
    const network = fromGeoJSON(featuresOf(lines), {
      space: 'planar',
      roles: { totals: ['cost'] },
      ...(seed % 3 && { oneway: 'oneway' }),
      ...(seed % 5 && { level: 'layer' }),
    });
    const before = network.copy();
    return { before, network, ...step(network) };
  };

  test('keeps components, dead ends, routes, sources and totals, and a second run changes nothing', () => {
    let changed = 0;
    for (const seed of seeds) {
      const { before, network, changes } = run(randomTown(seed), seed);
      checkPromises(before, network, changes);
      expect(step(stored(network)).changes, `seed ${seed}`).toEqual([]);
      expect(costOf(network), `seed ${seed}`).toBeCloseTo(costOf(before), 2);
      if (changes.length > 0) changed++;
    }
    expect(changed).toBeGreaterThan(seeds.length / 2);
  });

  test('the order of the features does not decide', () => {
    for (const seed of seeds) {
      const lines = randomTown(seed);
      expect(junctionsOf(run(lines.toReversed(), seed).network), `seed ${seed}`).toEqual(
        junctionsOf(run(lines, seed).network),
      );
    }
  });
});
