import { expect, test } from 'vitest';
import { closeGaps, extendLines, removeFalseNodes, toGeoJSON } from '../../src/index.js';
import { build, collection, components, drawn, mend, propertiesOf, run, totalLength } from '../support/lines.js';

test('four gaps close at their midpoints', () => {
  const network = build([
    ['1 0, 2 1', { name: 'a' }],
    ['2.1 1, 3 2', { name: 'b' }],
    ['3.1 2, 4 0', { name: 'c' }],
    ['4.1 0, 5 0', { name: 'd' }],
    ['5.1 0, 6 0', { name: 'e' }],
  ]);
  run(network, closeGaps, { tolerance: 0.25 });
  expect(drawn(network)).toEqual(['1 0, 2.05 1', '2.05 1, 3.05 2', '3.05 2, 4.05 0', '4.05 0, 5.05 0', '5.05 0, 6 0']);
  expect(propertiesOf(network)).toEqual([{ name: 'a' }, { name: 'b' }, { name: 'c' }, { name: 'd' }, { name: 'e' }]);
  expect(components(network)).toBe(1);
});

test('closed gaps contract to one line', () => {
  const network = build(['1 0, 2 1', '2.1 1, 3 2', '3.1 2, 4 0', '4.1 0, 5 0', '5.1 0, 6 0']);
  run(network, closeGaps, { tolerance: 0.25 });
  run(network, removeFalseNodes);
  expect(network.size).toBe(1);
  expect(totalLength(network)).toBeCloseTo(7.050282, 5);
});

test('three free ends meet at their centroid', () => {
  const network = build(['-5 0, -0.1 0', '5 0, 0.1 0', '0 5, 0 0.15']);
  run(network, closeGaps, { tolerance: 0.5 });
  expect(drawn(network)).toEqual(['-5 0, 0 0.05', '0 5, 0 0.05', '5 0, 0 0.05']);
});

test('a free end moves to a junction, which stays', () => {
  const network = build(['-5 0, 0 0', '0 0, 5 0', '0 0, 0 -5', '0 5, 0.1 0.2']);
  run(network, closeGaps, { tolerance: 0.5 });
  expect(drawn(network)).toEqual(['-5 0, 0 0', '0 0, 0 -5', '0 0, 5 0', '0 5, 0 0']);
});

test('closeness does not chain', () => {
  const network = build(['0 0, -9 9', '0.7 0, -3 9', '1.5 0, 3 9', '2.2 0, 9 9']);
  run(network, closeGaps, { tolerance: 1 });
  expect(drawn(network)).toEqual(['0.35 0, -3 9', '0.35 0, -9 9', '1.85 0, 3 9', '1.85 0, 9 9']);
});

test('short links and short lines do not collapse', () => {
  const lines = ['0 0, 5 0', '5 0, 5.2 0', '5.2 0, 9 0', '20 0, 20.2 0', '9 0, 9 0.2'];
  const network = build(lines);
  run(network, closeGaps, { tolerance: 0.5 });
  expect(toGeoJSON(network)).toStrictEqual(collection(lines));
});

test('inner vertices never move', () => {
  const lines = ['0 0, 5 0, 10 0', '-3 3, 5 0.3, 13 3'];
  const network = build(lines);
  run(network, closeGaps, { tolerance: 0.5 });
  expect(toGeoJSON(network)).toStrictEqual(collection(lines));
});

test('a gap just inside the tolerance closes', () => {
  const network = build(['0 0, 3 0', '3.4 0.3, 7 2']);
  run(network, closeGaps, { tolerance: 0.51 });
  expect(components(network)).toBe(1);
});

test('a gap just outside the tolerance stays', () => {
  const lines = ['0 0, 3 0', '3.4 0.3, 7 2'];
  const network = build(lines);
  run(network, closeGaps, { tolerance: 0.49 });
  expect(toGeoJSON(network)).toStrictEqual(collection(lines));
});

test('a nearly closed ring closes', () => {
  const network = build(['0 0, 5 0, 5 5, 0 5, 0 0.2']);
  run(network, closeGaps, { tolerance: 0.5 });
  expect(drawn(network)).toEqual(['0 0.1, 5 0, 5 5, 0 5, 0 0.1']);
});

test('a moved end keeps its height and measure', () => {
  const network = build(['0 0 1 0, 2 0 3 20', '2.2 0 4 0, 5 0 6 30']);
  run(network, closeGaps, { tolerance: 0.5 });
  expect(drawn(network)).toEqual(['0 0 1 0, 2.1 0 3 20', '2.1 0 4 0, 5 0 6 30']);
  expect(components(network)).toBe(1);
});

test('a barrier keeps a gap open', () => {
  const lines = ['0 0, 4 0', '5 0, 9 0'];
  const network = build(lines);
  run(network, closeGaps, { tolerance: 2, barrier: collection(['4.5 -2, 4.5 2']) });
  expect(toGeoJSON(network)).toStrictEqual(collection(lines));
});

test('metres, not degrees: 0.83 m east closes', () => {
  const network = build(['9.999 60, 10 60', '10.000015 60, 10.001 60'], { space: 'geographic' });
  run(network, closeGaps, { tolerance: 1 });
  expect(components(network)).toBe(1);
});

test('metres, not degrees: 1.67 m north stays', () => {
  const lines = ['10 59.999, 10 60', '10 60.000015, 10 60.001'];
  const network = build(lines, { space: 'geographic' });
  run(network, closeGaps, { tolerance: 1 });
  expect(toGeoJSON(network)).toStrictEqual(collection(lines));
});

test('an empty network is fine', () => {
  const network = build([]);
  run(network, closeGaps, { tolerance: 1 });
  run(network, extendLines, { tolerance: 1 });
  run(network, removeFalseNodes);
  expect(network.size).toBe(0);
});

test('a change says where the ends met, whose they were and how far they went', () => {
  const { changes } = mend(['0 0, 4 0', '20 0, 30 0', '4.5 0, 9 0'], closeGaps, { tolerance: 1 });
  expect(changes).toEqual([{ kind: 'gap', at: [4.25, 0], sources: [0, 2], distance: 0.25 }]);
});

test('the tolerance is inclusive, also where the difference rounds up', () => {
  expect(mend(['0 0, 2 0', '2.1 0, 4 0'], closeGaps, { tolerance: 0.1 }).changes).toHaveLength(1);
});

test('two free ends beside a junction both go to it', () => {
  const { network } = mend(['-5 0, 0 0', '0 0, 5 0', '0.3 0.3, 0 5', '0.35 0.3, 5 5'], closeGaps, { tolerance: 0.5 });
  expect(drawn(network)).toEqual(['-5 0, 0 0', '0 0, 0 5', '0 0, 5 0', '0 0, 5 5']);
});

test.each([
  ['a last segment would turn round', ['0 0, 5 0, 5.1 0', '4.7 0.05, 4.7 5']],
  ['a thin V would be drawn twice over', ['0 0, 10 0, 0 0.2']],
  ['two stubs leave one junction', ['-5 0, 0 0', '0 0, 0.4 0.1', '0 0, 0.4 -0.1']],
  ['a line is cut into tiny pieces', ['0 0, 5 0', '5 0, 5.1 0', '5.1 0, 5.2 0.1', '5.2 0.1, 5.2 0.2']],
])('nothing moves where %s', (_name, lines) => {
  expect(mend(lines, closeGaps, { tolerance: 0.5 }).changes).toEqual([]);
});

test('repeats of an end vertex move with it', () => {
  const { network } = mend(['0 0, 2 0, 2 0', '2.2 0, 5 0'], closeGaps, { tolerance: 0.5 });
  expect(drawn(network)).toEqual(['0 0, 2.1 0, 2.1 0', '2.1 0, 5 0']);
});

test('a polygon barrier is an area, but its holes are free', () => {
  const barrier = collection(['polygon 0 -9, 20 -9, 20 9, 0 9, 0 -9 | 12 -2, 18 -2, 18 2, 12 2, 12 -2']);
  const { changes } = mend(['1 0, 4 0', '4.5 0, 8 0', '12.5 0, 15 0', '15.5 0, 17.5 0'], closeGaps, {
    tolerance: 1,
    barrier,
  });
  expect(changes.map(({ at }) => at)).toEqual([[15.25, 0]]);
});

test('a free end does not go to a connected node of another level', () => {
  const lines = [['-5 0, 0 0', { layer: 1 }], ['0 0, 5 0', { layer: 1 }], '0 -5, 0 -0.2'];
  expect(mend(lines, closeGaps, { tolerance: 1 }, { level: 'layer' }).changes).toEqual([]);
});

test('two broken lines on two levels close apart', () => {
  const lines = [['-5 0, -0.3 0', { layer: 1 }], ['0.1 0, 5 0', { layer: 1 }], '0 -5, 0 -0.1', '0 0.3, 0 5'];
  expect(components(mend(lines, closeGaps, { tolerance: 1 }, { level: 'layer' }).network)).toBe(2);
});

test('a hundred ends round a point meet at their centroid', () => {
  const spoke = (i) =>
    [0.2, 50]
      .map((radius) => [Math.cos, Math.sin].map((axis) => radius * axis((i * Math.PI) / 50)).join(' '))
      .join(', ');
  const { changes } = mend(
    Array.from({ length: 100 }, (_, i) => spoke(i)),
    closeGaps,
    { tolerance: 1 },
  );
  expect(changes).toHaveLength(1);
  expect(Math.hypot(...changes[0].at)).toBeLessThan(1e-12);
});

test('a moved edge keeps its key, and the attributes that users put on it and on its node', () => {
  const network = build(['0 0, 4 0', '4.5 0, 9 0']);
  network.setEdgeAttribute('0', 'flow', 3);
  network.setNodeAttribute(network.target('0'), 'valve', 'V1');
  run(network, closeGaps, { tolerance: 1 });
  expect(network.getEdgeAttribute('0', 'flow')).toBe(3);
  expect(network.getNodeAttributes(network.target('0'))).toEqual({ x: 4.25, y: 0, valve: 'V1' });
});

test('a gap stays open where the last segment would swing into a barrier', () => {
  const barrier = collection(['8 0.1, 8 0.6']);
  expect(mend(['0 0, 10 0', '10 0.9, 20 0.9'], closeGaps, { tolerance: 1, barrier }).changes).toEqual([]);
});

test.each([
  ['another gap', ['0 0, 9.8 0', '10.2 0, 20 0']],
  ['a junction', ['0 0, 10 0', '10 0, 20 0', '10 0, 20 -9']],
])('a gap in a bridge right above %s closes, and stays apart from it', (_name, ground) => {
  const bridge = ['10 -10, 10 -0.3', '10 0.3, 10 10'].map((line) => [line, { layer: 1 }]);
  expect(components(mend([...ground, ...bridge], closeGaps, { tolerance: 1 }, { level: 'layer' }).network)).toBe(2);
});
