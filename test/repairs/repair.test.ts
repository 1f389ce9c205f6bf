import { dijkstra } from 'graphology-shortest-path';
import { expect, test } from 'vitest';
import { collectionOf } from '../../benchmarks/networks/lines.js';
import { SHAPES } from '../../benchmarks/networks/shapes.js';
import { nearestNode, repair, toGeoJSON } from '../../src/index.js';
import {
  build,
  collection,
  components,
  degrees,
  drawn,
  kinds,
  mend,
  propertiesOf,
  read,
  run,
  totalLength,
} from '../support/lines.js';

test('a bare crossing may be a bridge, and stays', () => {
  const lines = ['0 0, 6 6', '0 6, 6 0'];
  const network = build(lines);
  run(network, repair, { tolerance: 0.5 });
  expect(toGeoJSON(network)).toStrictEqual(collection(lines));
});

test('a roundabout connects to its arms', () => {
  const network = build(['0 0, 2 0, 2 2, 0 2, 0 0', '2 0, 5 0', '0 2, 0 5']);
  run(network, repair, { tolerance: 0.1 });
  expect(network.size).toBe(4);
  expect(degrees(network)).toEqual([1, 1, 3, 3]);
});

test('a tunnel is not joined to the road above', () => {
  const lines = [
    ['-2 0, 2 0', { layer: 0 }],
    ['0 -2, 0 2', { layer: '-1' }],
  ];
  const network = build(lines, { level: 'layer' });
  run(network, repair, { tolerance: 0.5, crossings: true });
  expect(toGeoJSON(network)).toStrictEqual(collection(lines));
});

test('a bridge connects at its portal only', () => {
  const lines = [
    ['-2 0, 0 0, 2 0', { layer: 0 }],
    ['0 -2, 0 0, 0 2', { layer: 1 }],
    ['0 2, 0 5', { layer: 0 }],
  ];
  const network = build(lines, { level: 'layer' });
  run(network, repair, { tolerance: 0.5 });
  expect(toGeoJSON(network)).toStrictEqual(collection(lines));
  expect(components(network)).toBe(2);
});

test('an end exactly on a vertex connects across levels', () => {
  const network = build(
    [
      ['-2 0, 0 0, 2 0', { layer: 0 }],
      ['0 0, 0 2', { layer: 1 }],
    ],
    { level: 'layer' },
  );
  run(network, repair, { tolerance: 0.5 });
  expect(components(network)).toBe(1);
});

test('an end is not extended to another level', () => {
  const lines = [
    ['0 -4, 0 -0.1', { layer: 0 }],
    ['-3 0, 3 0', { layer: 2 }],
  ];
  const network = build(lines, { level: 'layer' });
  run(network, repair, { tolerance: 0.5 });
  expect(toGeoJSON(network)).toStrictEqual(collection(lines));
});

test('a gap at a portal closes', () => {
  const network = build(
    [
      ['0 0, 5 0', { layer: 0 }],
      ['5.2 0, 9 0', { layer: 1 }],
    ],
    { level: 'layer' },
  );
  run(network, repair, { tolerance: 0.5 });
  expect(network.size).toBe(2);
  expect(components(network)).toBe(1);
});

test('a shared stretch is kept once', () => {
  const network = build(['0 0, 2 0, 3 0, 4 0, 6 0', '2 2, 2 0, 3 0, 4 0, 4 2']);
  run(network, repair, { tolerance: 0.1 });
  expect(network.size).toBe(5);
  expect(totalLength(network)).toBeCloseTo(10, 5);
});

test('an overlap without shared vertices is kept once', () => {
  const network = build(['0 0, 6 0', '4 0, 10 0']);
  run(network, repair, { tolerance: 0.1 });
  expect(network.size).toBe(1);
  expect(totalLength(network)).toBeCloseTo(10, 5);
});

test('oneway=-1 comes back as drawn', () => {
  const lines = [['0 0, 1 0', { oneway: '-1' }]];
  const network = build(lines, { oneway: 'oneway' });
  run(network, repair, { tolerance: 0.1 });
  expect(toGeoJSON(network)).toStrictEqual(collection(lines));
});

test('repair never drops an island by itself', () => {
  const lines = ['0 0, 9 0', '20 0, 20.2 0'];
  const network = build(lines);
  run(network, repair, { tolerance: 0.5 });
  expect(toGeoJSON(network)).toStrictEqual(collection(lines));
});

test('an undershoot joins along its own heading', () => {
  const network = build(['0 0, 10 0', '1 3, 3.7 0.3']);
  run(network, repair, { tolerance: 0.5 });
  expect(drawn(network)).toEqual(['0 0, 4 0', '1 3, 3.7 0.3, 4 0', '4 0, 10 0']);
});

test('an end that points past a line still joins it', () => {
  const network = build(['0 0, 10 0', '0 3, 3 0.3, 5 0.2']);
  run(network, repair, { tolerance: 0.5 });
  expect(components(network)).toBe(1);
  expect(degrees(network)).toEqual([1, 1, 1, 3]);
});

test('a corner where both lines fall short', () => {
  const network = build(['0 0, 4.6 0', '5 5, 5 0.4']);
  run(network, repair, { tolerance: 0.6 });
  expect(network.size).toBe(1);
});

test('a corner where both lines run over', () => {
  const network = build(['0 0, 5.3 0', '5 5, 5 -0.3']);
  run(network, repair, { tolerance: 0.5 });
  expect(network.size).toBe(1);
});

const FAULTS = {
  closeGaps: ['gap', ['0 0, 5 0', '5.2 0, 9 0']],
  extendLines: ['undershoot', ['0 10, 9 10', '4 15, 4 10.2']],
  trimOvershoots: ['overshoot', ['0 20, 9 20', '4 25, 4 19.8']],
  snapEnds: ['snap', ['0 30, 9 30', '0 33, 3 30.3, 5 30.3']],
  splitAtJunctions: ['unsplit junction', ['0 40, 9 40', '4 45, 4 40']],
  removeDuplicates: ['duplicate', ['0 50, 9 50', '9 50, 0 50']],
  removeFalseNodes: ['false node', ['0 60, 5 60', '5 60, 9 60']],
};

test.each(Object.keys(FAULTS))('without %s that kind of fault stays, and the others are mended', (step) => {
  const lines = Object.values(FAULTS).flatMap(([, fault]) => fault);
  const { changes, network } = mend(lines, repair, { tolerance: 0.5, [step]: false });
  const others = Object.values(FAULTS)
    .map(([kind]) => kind)
    .filter((kind) => kind !== FAULTS[step][0]);
  expect(new Set(kinds(changes))).toEqual(new Set(others));
  expect(drawn(network)).toEqual(expect.arrayContaining(FAULTS[step][1]));
});

test.each([
  ['with no vertex in common', ['0 0, 10 0', '2 2, 2 0, 4 0, 4 2'], 14],
  ['by a line that doubles back', ['0 0, 6 0, 3 0, 3 4'], 10],
  ['by two rings that start in different places', ['0 0, 3 0, 3 4, 0 0', '3 0, 3 4, 0 0, 3 0'], 12],
])('a stretch drawn twice %s is kept once', (_name, lines, length) => {
  expect(totalLength(mend(lines, repair, { tolerance: 0.1 }).network)).toBe(length);
});

test('a street drawn once for each direction is not cut at every vertex', () => {
  expect(
    mend(['0 0, 2 1, 4 0, 6 1', '6 1, 4 0, 2 1, 0 0'], repair, { tolerance: 0.1 }, { oneway: true }).changes,
  ).toEqual([]);
});

test('a gap that a duplicate hides is closed', () => {
  expect(drawn(mend(['0 0, 5 0', '5 0, 0 0', '5.2 0, 9 0'], repair, { tolerance: 0.5 }).network)).toEqual([
    '0 0, 5.1 0, 9 0',
  ]);
});

test('lines are not merged across a junction that is yet to be made', () => {
  const { network } = mend(
    [
      ['0 0, 5 0', { name: 'a' }],
      ['5 0, 9 0', { name: 'b' }],
      ['5 5, 5.1 0.2', { name: 'c' }],
    ],
    repair,
    { tolerance: 0.5 },
  );
  expect(propertiesOf(network)).toEqual([{ name: 'a' }, { name: 'b' }, { name: 'c' }]);
});

test('a feature that is trimmed away whole is named in the change', () => {
  const { changes } = mend(['0 0, 10 0', '4 5, 4 -0.1', '4 -0.1, 4 -0.3'], repair, { tolerance: 0.5 });
  expect(changes).toMatchObject([{ kind: 'overshoot', sources: [0, 1, 2] }]);
});

test('a barrier stops gaps, rays and snaps alike', () => {
  const lines = [FAULTS.closeGaps, FAULTS.extendLines, FAULTS.snapEnds].flatMap(([, fault]) => fault);
  const barrier = collection(['5.1 -1, 5.1 1', '0 10.1, 9 10.1', '0 30.1, 9 30.1']);
  expect(mend(lines, repair, { tolerance: 0.5, barrier }).changes).toEqual([]);
});

test('ends that the network does not take go to the target, and stay there', () => {
  const options = { tolerance: 0.5, target: collection(['10 -5, 10 5']) };
  const { network } = mend(['0 0, 5 0', '5.2 0, 9.7 0'], repair, options);
  expect(drawn(network)).toEqual(['0 0, 5.1 0, 9.7 0, 10 0']);
  expect(repair(network, options).changes).toEqual([]);
});

test('islands are judged after the gaps are closed, and returned', () => {
  const { network, dropped } = mend(['0 0, 3 0', '3.2 0, 6 0', '20 0, 24 0'], repair, { tolerance: 0.5, minLength: 5 });
  expect([drawn(network), dropped]).toEqual([['0 0, 3.1 0, 6 0'], collection(['20 0, 24 0'])]);
});

test('shortest paths obey the one-ways of a repaired network', () => {
  const lines = [['0 0, 4.9 0', { oneway: 'yes' }], ['9 0, 5.1 0', { oneway: '-1' }], '9 0, 9 9, 0 9, 0 0.2'];
  const { network } = mend(lines, repair, { tolerance: 0.5, removeFalseNodes: false }, { oneway: 'oneway' });
  const [west, east] = nearestNode(network, [
    [0, 0],
    [9, 0],
  ]);
  expect(dijkstra.bidirectional(network, west, east, 'length')).toHaveLength(3);
  expect(dijkstra.bidirectional(network, east, west, 'length')).toEqual([east, west]);
});

test.each(SHAPES.map((shape) => [shape.name, shape]))(
  'a small case of %s settles',
  (_name, { lines, tolerance = 1 }) => {
    const network = read(collectionOf(lines(400)));
    run(network, repair, { tolerance });
    expect(repair(read(toGeoJSON(network)), { tolerance }).changes).toEqual([]);
  },
);

test.each([
  ['a thin V', ['100 0, 0 0, 100 0.5'], {}],
  ['a stub that is not to be trimmed', ['7 4.3, 0 6.3', '1.7 5.7, 1 6.3'], { crossings: true, trimOvershoots: false }],
  ['a gap to a false node that is not to be closed', ['3 3, 3.25 -0.5', '12 3, 3 0', '0 6, 3 0'], { closeGaps: false }],
  ['a gap to an island', ['6 9, 3 0', '3 2.2, 0 3', '3 2.6, 12.1 8.1'], { closeGaps: false, minLength: 8 }],
])('%s is settled in one run', (_name, lines, options) => {
  const { network } = mend(lines, repair, { tolerance: 1, ...options });
  expect(repair(read(toGeoJSON(network), { space: 'planar' }), { tolerance: 1, ...options }).changes).toEqual([]);
});

test.each([
  ['in a gap', ['0 0, 10 0', '10.4 0, 20 0'], [[10, 0]], ['0 0, 10 0', '10 0, 20 0']],
  [
    'on both sides of a gap',
    ['0 0, 10 0', '10.4 0, 20 0'],
    [
      [10, 0],
      [10.4, 0],
    ],
    ['0 0, 10 0', '10 0, 10.4 0', '10.4 0, 20 0'],
  ],
  [
    'short of a line',
    ['0 0, 20 0', '10 9, 10 0.5'],
    [[10, 0.5]],
    ['0 0, 10 0', '10 0, 20 0', '10 0.5, 10 0', '10 9, 10 0.5'],
  ],
])('a kept node %s stays where it is, and is connected', (_name, lines, keep, expected) => {
  expect(drawn(mend(lines, repair, { tolerance: 1, keep }).network)).toEqual(expected);
});

test('a kept node is not trimmed away', () => {
  const { network } = mend(['0 0, 20 0', '10 10, 10 -0.3', '10 -0.3, 10 -0.6'], repair, {
    tolerance: 1,
    keep: [[10, -0.3]],
  });
  expect(network.someNode((_node, { x, y }) => x === 10 && y === -0.3)).toBe(true);
});

test('an undershoot is not drawn across its street to the end of a bridge', () => {
  const { changes } = mend(
    ['0 0, 20 0', '10 -10, 10 -0.1', ['10 10, 10 0.8', { layer: 1 }]],
    repair,
    { tolerance: 1 },
    { level: 'layer' },
  );
  expect(changes).toMatchObject([{ kind: 'undershoot', at: [10, 0] }]);
});

test('a gap is not closed across a street without a junction', () => {
  expect(
    components(mend(['0 0, 20 0', '10 -10, 10 -0.1', '30 9, 12 0.6, 10.2 0.6'], repair, { tolerance: 1 }).network),
  ).toBe(1);
});

test.each([[['0 0, 30 0', '40 0, 30 0']], [['0 0, 10 0', '10 0, 0 0']]])(
  'one-ways from a function run the same way when %j is read again',
  ([first, second]) => {
    const tags = { space: 'planar', oneway: (properties) => properties.oneway ?? properties.junction === 'roundabout' };
    const { network } = mend(
      [
        [first, { junction: 'roundabout' }],
        [second, { oneway: '-1' }],
      ],
      repair,
      { tolerance: 1 },
      tags,
    );
    expect(
      read(toGeoJSON(network), tags).everyEdge((_edge, _attributes, _source, _target, from, to) => from.x < to.x),
    ).toBe(true);
  },
);

test.each([
  [['3 3.000000001, 6.3 8.7', '4 3, 3 3, 3.000001 9.3']],
  [['3.000000001 0, 3.000000001 9, 3.000001 0.000001', '3.000000001 0.000001, 7 3.000000001']],
])('the slivers of %j are settled in one run', (lines) => {
  expect(repair(mend(lines, repair, { tolerance: 1 }).network, { tolerance: 1 }).changes).toEqual([]);
});
