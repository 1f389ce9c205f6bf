import { point } from '@turf/helpers';
import { describe, expect, test } from 'vitest';
import { closeGaps, nodesToGeoJSON, removeFalseNodes, repair, splitAtPoints, toGeoJSON } from '../../src/index.js';
import { deepFreeze } from '../support/invariants.js';
import { build, collection, drawn, mend, positions, propertiesOf, read, run } from '../support/lines.js';

const at = (text, name, more = {}) => deepFreeze(point(positions(text)[0], { name, ...more }));
const split = (lines, points, readOptions?) => mend(lines, splitAtPoints, { points, tolerance: 0.5 }, readOptions);
const named = (network) =>
  nodesToGeoJSON(network)
    .features.filter(({ properties }) => properties.name)
    .map(({ geometry, properties }) => `${properties.name} ${geometry.coordinates.join(' ')}`)
    .sort();
const namesIn = ({ features }) => features.map(({ properties }) => properties.name);

test('a valve splits its pipe, divides its total and names the node', () => {
  const { network, changes } = split([['0 0, 40 0', { cost: 8 }]], [at('10 0.25', 'V1')], {
    roles: { totals: 'cost' },
  });
  expect(drawn(network)).toEqual(['0 0, 10 0', '10 0, 40 0']);
  expect(propertiesOf(network)).toEqual([{ cost: 2 }, { cost: 6 }]);
  expect(named(network)).toEqual(['V1 10 0']);
  expect(changes).toEqual([{ kind: 'point', at: [10, 0], sources: [0], distance: 0.25, point: 0 }]);
});

test('a manhole beside a node takes that node, and one out of reach is reported', () => {
  const points = [at('19.9 0.1', 'M1'), at('30 8', 'far')];
  const { network, unreached } = mend(['0 0, 20 0', '20 0, 40 0', '40 0, 50 0'], repair, { tolerance: 0.5, points });
  expect(drawn(network)).toEqual(['0 0, 20 0', '20 0, 40 0, 50 0']);
  expect(named(network)).toEqual(['M1 20 0']);
  expect(unreached.features).toEqual([points[1]]);
});

test('in repair a point takes the junction that was mended, and a second run changes nothing', () => {
  const options = { tolerance: 0.5, points: [at('10 0.3', 'M1'), at('30 0.1', 'V1')] };
  const { network } = mend(['0 0, 40 0', '10 9, 10 0.3'], repair, options);
  expect(named(network)).toEqual(['M1 10 0', 'V1 30 0']);
  expect(run(network, repair, options).changes).toEqual([]);
  expect(run(read(toGeoJSON(network), { space: 'planar' }), repair, options).changes).toEqual([]);
});

test("a point's node stays in later repairs", () => {
  const { network } = split(['0 0, 20 0', '20.4 0, 40 0'], [at('10 0', 'V1'), at('20 0', 'M1')]);
  run(network, closeGaps, { tolerance: 0.5 });
  run(network, removeFalseNodes);
  run(network, repair, { tolerance: 0.5, thorough: true });
  expect([network.size, ...named(network)]).toEqual([3, 'M1 20 0', 'V1 10 0']);
});

test('a valve on one pipe does not take the end of another', () => {
  expect(named(split(['0 0, 40 0', '10 9, 10 0.4'], [at('10 0', 'V1')]).network)).toEqual(['V1 10 0']);
});

test('both directions of a street are cut at a stop', () => {
  const { network } = split(['0 0, 30 7', '30 7, 0 0'], [at('10 2.2', 'Stop')], { oneway: true });
  expect([network.size, network.order]).toEqual([4, 3]);
});

test('of two points at one node the nearer names it, in any order', () => {
  const points = [at('0.3 0', 'far', { depth: 2 }), at('0.1 0', 'near')];
  for (const given of [points, points.toReversed()]) {
    const { network, crowded } = split(['0 0, 9 0'], given);
    expect(nodesToGeoJSON(network).features[0].properties).toEqual({ degree: 1, name: 'near', depth: 2 });
    expect(namesIn(crowded)).toEqual(['far']);
  }
});

test('a point keeps to its own level and height', () => {
  const pipes = [
    ['0 0, 20 0', { system: 'foul' }],
    ['0 0.3, 20 0.3', { system: 'storm' }],
  ];
  const { network } = split(pipes, [at('10 0', 'S1', { system: 'storm' })], { level: 'system', portals: false });
  expect(named(network)).toEqual(['S1 10 0.3']);
  const floors = split(['0 0 0, 20 0 0', '0 0 4, 20 0 4'], [at('5 0 4', 'up'), at('9 0 2', 'between')], {
    zTolerance: 1,
  });
  expect(drawn(floors.network)).toEqual(['0 0 0, 20 0 0', '0 0 4, 5 0 4', '5 0 4, 20 0 4']);
  expect(namesIn(floors.unreached)).toEqual(['between']);
});

test('a point is found in metres, and across the antimeridian', () => {
  const network = read(collection(['179.999 60, 180 60']));
  const { unreached } = run(network, splitAtPoints, {
    points: [at('-179.99999 60', 'A'), at('179.9995 60.00002', 'B')],
    tolerance: 1,
  });
  expect([named(network), namesIn(unreached)]).toEqual([['A 180 60'], ['B']]);
});

test("a point's properties replace nothing of the node's", () => {
  const { network } = split(['0 0, 9 0'], [at('0 0', 'M1', { x: 'a', degree: 45 })]);
  expect(nodesToGeoJSON(network).features[0].properties).toEqual({ degree: 1, name: 'M1', x: 'a', _degree: 45 });
});

test('a layer without points is refused', () => {
  const points = collection(['0 0, 1 1']);
  expect(() => splitAtPoints(build(['0 0, 9 0']), { points, tolerance: 1 })).toThrow('`points` has no points');
});

describe('node ids', () => {
  const table = (points) =>
    toGeoJSON(split(['0 0, 20 0'], points).network, { nodeId: 'name' }).features.map(({ properties }) => [
      properties.source,
      properties.target,
    ]);

  test('are the names of the points, and other nodes get one of the same type that is free', () => {
    expect(table([at('0 0', 'M1'), at('10 0', 'M2')])).toEqual([
      ['M1', 'M2'],
      ['M2', 'node-10001'],
    ]);
    expect(table([at('0 0', 10_001), at('10 0', 7)])).toEqual([
      [10_001, 7],
      [7, 10_002],
    ]);
  });

  test('must be unique, and must exist', () => {
    expect(() => table([at('0 0', 'M1'), at('10 0', 'M1')])).toThrow('both have "M1" as their "name"');
    expect(() => table([at('0 0', null)])).toThrow('no point at a node has the property "name"');
  });
});
