import { expect, test } from 'vitest';
import { extendLines, toGeoJSON } from '../../src/index.js';
import {
  build,
  collection,
  components,
  degrees,
  drawn,
  feature,
  mend,
  read,
  run,
  totalLength,
} from '../support/lines.js';

test('without split, lines keep their count and share exact vertices', () => {
  const network = build(['0 0, 2 0', '2.1 -1, 2.1 1', '3.1 2, 4 0.1', '3.5 0, 5 0', '2.2 0, 3.5 1']);
  run(network, extendLines, { tolerance: 0.2, split: false });
  expect(drawn(network)).toEqual([
    '0 0, 2 0, 2.1 0',
    '2.1 -0.07692308, 2.2 0, 3.5 1, 3.55400593 1.04154303',
    '2.1 -1, 2.1 -0.07692308, 2.1 0, 2.1 1',
    '3.1 2, 3.55400593 1.04154303, 4 0.1, 4.04736842 0',
    '3.5 0, 4.04736842 0, 5 0',
  ]);
});

test('by default an extension makes a real junction', () => {
  const network = build(['0 0, 2 0', '2.1 -1, 2.1 1', '3.1 2, 4 0.1', '3.5 0, 5 0', '2.2 0, 3.5 1']);
  run(network, extendLines, { tolerance: 0.2 });
  expect(network.size).toBe(9);
  expect(components(network)).toBe(1);
  expect(degrees(network)).toEqual([1, 1, 1, 1, 1, 1, 3, 3, 3, 3]);
});

test('two of six ends find a line', () => {
  const network = build(['1 0, 1.9 0', '2.1 -1, 2.1 1', '2 1.1, 3 1.1']);
  run(network, extendLines, { tolerance: 2 });
  expect(components(network)).toBe(1);
  expect(totalLength(network)).toBeCloseTo(4.2, 5);
});

test('a barrier stops one extension', () => {
  const network = build(['1 0, 1.9 0', '2.1 -1, 2.1 1', '2 1.1, 3 1.1']);
  run(network, extendLines, { tolerance: 2, barrier: collection(['2 -1, 2 1']) });
  expect(components(network)).toBe(2);
  expect(totalLength(network)).toBeCloseTo(4, 5);
});

test('extension overshoots only where a line was hit', () => {
  const network = build(['1 0, 1.9 0', '2.1 -1, 2.1 1', '2 1.1, 3 1.1']);
  run(network, extendLines, { tolerance: 2, extension: 1 });
  expect(totalLength(network)).toBeCloseTo(6.2, 5);
});

test('a ray stops at the nearest line, and can land on an end', () => {
  const network = build(['1 0, 1.9 0', '2.1 -1, 2.1 1', '2 1.1, 3 1.1', '2 -1, 2 1']);
  run(network, extendLines, { tolerance: 2 });
  expect(components(network)).toBe(1);
  expect(totalLength(network)).toBeCloseTo(6.2, 5);
});

test('a polygon target is its outline, and is not added', () => {
  const network = build(['0 0, 1 0']);
  run(network, extendLines, { tolerance: 3, target: collection(['polygon -2 -2, 3 -2, 3 2, -2 2, -2 -2']) });
  expect(drawn(network)).toEqual(['-2 0, 0 0, 1 0, 3 0']);
});

test('a barrier elsewhere on the line does not matter', () => {
  const network = build(['0 0, 4 0', '4.3 -1, 4.3 1']);
  run(network, extendLines, { tolerance: 0.5, barrier: collection(['1 -1, 1 1']) });
  expect(components(network)).toBe(1);
});

test('lines that hit nothing come back untouched', () => {
  const lines = ['0 0, 2 0', '3 -1, 3 1'];
  const network = build(lines);
  run(network, extendLines, { tolerance: 0.5 });
  expect(toGeoJSON(network)).toStrictEqual(collection(lines));
});

test('facing ends on one axis join once', () => {
  const network = build(['0 0, 2 0', '2.1 0, 4 0']);
  run(network, extendLines, { tolerance: 0.2 });
  expect(components(network)).toBe(1);
  expect(totalLength(network)).toBeCloseTo(4, 5);
});

test('two rays that land on one point make one node', () => {
  const network = build(['0 0, 1.9 0', '4 0, 2.1 0', '2 -1, 2 1']);
  run(network, extendLines, { tolerance: 0.15 });
  expect(network.size).toBe(4);
  expect(degrees(network)).toEqual([1, 1, 1, 1, 4]);
});

test('a hook closes on itself', () => {
  const network = build(['0 0, 6 0, 6 3, 3 3, 3 0.2']);
  run(network, extendLines, { tolerance: 0.5 });
  expect(network.size).toBe(2);
  expect(degrees(network)).toEqual([1, 3]);
});

test('a repeated last vertex does not hide the heading', () => {
  const network = build(['0 0, 2 0, 2 0', '2.1 -1, 2.1 1']);
  run(network, extendLines, { tolerance: 0.2 });
  expect(components(network)).toBe(1);
});

test('a hit that no double holds is still one node', () => {
  const network = build(['0 0, 13 5', '3 4, 3 1.5']);
  run(network, extendLines, { tolerance: 1 });
  expect(network.size).toBe(3);
  expect(degrees(network)).toEqual([1, 1, 1, 3]);
});

test('a split interpolates height and measure', () => {
  const network = build(['0 0 10 0, 8 0 18 100', '2 5 1 0, 2 0.5 7 9']);
  run(network, extendLines, { tolerance: 1 });
  expect(drawn(network)).toEqual(['0 0 10 0, 2 0 12 25', '2 0 12 25, 8 0 18 100', '2 5 1 0, 2 0.5 7 9, 2 0 7 9']);
});

test('a ray is measured in metres on longitude and latitude', () => {
  const network = build(['9.999 60, 10 60', '10.000015 59.999, 10.000015 60.001'], { space: 'geographic' });
  run(network, extendLines, { tolerance: 1 });
  expect(network.size).toBe(3);
  expect(components(network)).toBe(1);
});

test('a change says where the ray landed', () => {
  const { changes } = mend(['0 0, 10 0', '4 5, 4 0.5'], extendLines, { tolerance: 0.5 });
  expect(changes).toEqual([{ kind: 'undershoot', at: [4, 0], sources: [0, 1], distance: 0.5 }]);
});

test('an end that already touches a line goes no further', () => {
  expect(mend(['0 0, 10 0', '0 -0.3, 10 -0.3', '4 5, 4 0'], extendLines, { tolerance: 0.5 }).changes).toEqual([]);
});

test('an end on the target goes no further, so a second run does nothing', () => {
  const target = collection(['3 -2, 3.7 2', '4 -2, 4 2']);
  const { network, changes } = mend(['-9 0.1, 1 0'], extendLines, { tolerance: 3, target });
  expect(changes).toHaveLength(1);
  expect(extendLines(network, { tolerance: 3, target }).changes).toEqual([]);
});

test('a ray passes under a bridge to the line beyond', () => {
  const lines = ['0 0, 10 0', ['0 0.3, 10 0.3', { layer: 1 }], '4 5, 4 0.6'];
  expect(mend(lines, extendLines, { tolerance: 1 }, { level: 'layer' }).changes).toMatchObject([{ at: [4, 0] }]);
});

test('a long ray finds a far line past many near ones', () => {
  const beside = Array.from({ length: 200 }, (_, i) => `${i} 1, ${i} 1.1, ${i + 0.1} 1.1, ${i} 1`);
  const { changes } = mend([...beside, '-1 0, 0 0', '500 -9, 500 9'], extendLines, { tolerance: 600 });
  expect(changes).toMatchObject([{ at: [500, 0], distance: 500 }]);
});

test('every copy of a line that is hit is split', () => {
  const { network } = mend(['0 0, 10 0', '10 0, 0 0', '4 5, 4 0.5'], extendLines, { tolerance: 1 });
  expect(degrees(network)).toEqual([1, 2, 2, 5]);
});

test('the piece past a hit starts at a junction, and stops short of a barrier', () => {
  const lines = ['0 0, 10 0', '4 5, 4 0.5'];
  expect(drawn(mend(lines, extendLines, { tolerance: 1, extension: 2 }).network)).toContain('4 0, 4 -2');
  const barrier = collection(['0 -1, 10 -1']);
  expect(mend(lines, extendLines, { tolerance: 1, extension: 2, barrier }).network.size).toBe(3);
});

test('a split one-way runs as before, and only one piece has its id', () => {
  const network = read([{ ...feature(['0 0, 10 0', { oneway: -1 }]), id: 7 }, feature('4 5, 4 0.5')], {
    space: 'planar',
    oneway: 'oneway',
  });
  run(network, extendLines, { tolerance: 1 });
  expect(drawn(network)).toEqual(['0 0, 4 0', '4 0, 10 0', '4 5, 4 0.5, 4 0']);
  expect(network.mapDirectedEdges((_edge, _attributes, _source, _target, from, to) => [from.x, to.x])).toEqual([
    [10, 4],
    [4, 0],
  ]);
  expect(toGeoJSON(network).features.flatMap(({ id }) => id ?? [])).toEqual([7]);
});

test.each([1e-9, 1e-3, 1e9])('a slanted ray lands alike at the scale %d', (scale) => {
  const scaled = ['0 0, 13 5', '2 4, 3 1.5'].map((line) =>
    line.replace(/[\d.]+/g, (value) => String(Number(value) * scale)),
  );
  const { network, changes } = mend(scaled, extendLines, { tolerance: scale });
  expect(degrees(network)).toEqual([1, 1, 1, 3]);
  expect(changes[0].at[0] / scale).toBeCloseTo(3.12, 9);
});
