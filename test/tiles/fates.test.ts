import { expect, test } from 'vitest';
import { spaces } from '../../src/geometry/space.js';
import { Fates } from '../../src/tiles/mend/fates.js';

test('an open feature asks again for what was in sight, or two patches would take turns for ever', () => {
  const members = [0, 0, 2, 0, 1].map((ring, n) => ({ source: 10 + n, home: 0, ring, inCore: n === 0 || n === 3 }));
  const fates = new Fates(members, spaces.planar, 1);
  for (const sources of [
    [0, 1],
    [0, 2],
    [3, 4],
  ])
    fates.noteDependence(sources);
  expect([fates.gives(0), fates.gives(3)]).toEqual([false, true]);
  const named = fates
    .claims()
    .about.bundles.map(({ open, pieces }) => [open, pieces].map((list) => list.map(([source]) => source)));
  expect(named).toEqual([[[10], [11, 12]]]);
});
