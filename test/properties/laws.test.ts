// What must hold of any line and any values.

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { removeFalseNodes, repair, splitAtJunctions, toGeoJSON } from '../../src/index.js';
import { turnEdge } from '../../src/network/turn.js';
import { Workspace } from '../../src/network/workspace.js';
import { settings } from '../support/lattice.js';
import { build, propertiesOf, run } from '../support/lines.js';

const roles = {
  totals: 'cost',
  lengths: 'km',
  ends: [['from', 'to']],
  ranges: [
    ['z1', 'z2'],
    ['lf', 'lt'],
    ['rf', 'rt'],
  ],
  sides: [
    ['lf', 'rf'],
    ['lt', 'rt'],
    ['zl', 'zr'],
  ],
};
const amounts = fc.integer({ min: -1e7, max: 1e7 }).map((cents) => cents / 100);
const houses = fc.integer({ min: 1, max: 400 });
const names = fc.constantFrom('A', 'B', 7, null);
const tags = fc.record(
  {
    ...{ cost: amounts, km: amounts, from: names, to: names, z1: amounts, z2: amounts },
    ...{ lf: houses, lt: houses, rf: houses, rt: houses, zl: names, zr: names },
    oneway: fc.constantFrom('yes', '-1', 'no', 'FT', 'TF'),
    'lanes:forward': fc.nat(3),
    'cycleway:left': fc.constantFrom('lane', 'track'),
    sidewalk: fc.constantFrom('left', 'right', 'both'),
    incline: fc.constantFrom('up', 'down', '8%', '-2.5°', '0%', 4),
  },
  { requiredKeys: Object.values(roles).flat(2) },
);
const onewayOptions = fc.constantFrom(undefined, 'oneway', true);

test('turning a line twice gives it back', () => {
  fc.assert(
    fc.property(tags, onewayOptions, (properties, oneway) => {
      const network = build([['0 0 1, 4 3 2, 9 0 3', { ...properties, a: 0, b: 1 }]], {
        roles,
        oneway,
        endLevels: ['a', 'b'],
      });
      const before = structuredClone(network.export());
      const workspace = new Workspace(network);
      const turned = turnEdge(workspace, workspace.edges[0]);
      expect(turned.attributes.properties).toMatchObject({
        from: properties.to,
        lf: properties.rt,
        zl: properties.zr,
        a: 1,
      });
      expect(turned.attributes.endLevels).toEqual(before.edges[0].attributes.endLevels.toReversed());
      turnEdge(workspace, turned);
      expect(network.export()).toEqual(before);
    }),
    settings,
  );
});

test('splitting a line and merging it again gives it back', () => {
  const cuts = fc.uniqueArray(fc.integer({ min: 1, max: 699 }), { minLength: 1, maxLength: 6 });
  fc.assert(
    fc.property(tags, onewayOptions, cuts, (properties, oneway, places) => {
      const sideLines = places.map((x) => `${x / 7} 9, ${x / 7} 0`);
      const network = build([['0 0, 100 0', { ...properties }], ...sideLines], { roles, oneway });
      run(network, splitAtJunctions);
      expect(network.size).toBe(2 * places.length + 1);
      for (const node of network.filterNodes((_node, { y }) => y === 9)) network.dropNode(node);
      run(network, removeFalseNodes, { splitOn: true });
      expect(propertiesOf(network)).toEqual([properties]);
    }),
    settings,
  );
});

test('a repair conserves totals, and lengths follow it', () => {
  // Each line has a row or a column of its own, so none is a duplicate. Ends fall short of others, or run over.
  const bound = fc.tuple(fc.nat(5), fc.constantFrom(0, 0, 0.3, -0.3)).map(([step, fault]) => 10 * step + fault);
  const span = fc.tuple(bound, bound).filter(([a, b]) => Math.abs(a - b) > 5);
  const lines = fc.uniqueArray(fc.tuple(fc.nat(11), span, amounts), { minLength: 1, selector: ([place]) => place });
  fc.assert(
    fc.property(lines, fc.boolean(), fc.boolean(), (drawn, crossings, thorough) => {
      const input = drawn.map(([place, [a, b], cost]) => {
        const at = 10 * (place >> 1);
        return [place % 2 ? `${a} ${at}, ${b} ${at}` : `${at} ${a}, ${at} ${b}`, { cost, km: Math.abs(a - b) / 1000 }];
      });
      const network = build(input, { roles: { totals: 'cost', lengths: 'km' } });
      run(network, repair, { tolerance: 0.5, crossings, thorough });
      const after = toGeoJSON(network, { routing: true }).features.map(({ properties }) => properties);
      const sum = (values) => values.reduce((a, b) => a + b, 0);
      expect(sum(after.map(({ cost }) => cost))).toBeCloseTo(sum(drawn.map(([, , cost]) => cost)), 6);
      for (const { km, length } of after) expect(km * 1000).toBeCloseTo(length, 5);
    }),
    settings,
  );
});
