import { MultiGraph } from 'graphology';
import { describe, expect, test } from 'vitest';
import { closeGaps, fromGeoJSON, nodesToGeoJSON, repair, splitAtJunctions, toGeoJSON } from '../../src/index.js';
import { viaFile } from '../support/lattice.js';
import { build, collection, components, degrees, drawn, kinds, mend, read } from '../support/lines.js';

/** Repairs, and checks that the file and the stored graph are the same network, with nothing left to do. */
function settled(lines, readOptions, options = {}) {
  const all = { tolerance: 0.5, ...options };
  const { network, changes } = mend(lines, repair, all, readOptions);
  const stored = MultiGraph.from(JSON.parse(JSON.stringify(network.export())));
  for (const again of [read(viaFile(network), { space: 'planar', ...readOptions }), stored]) {
    expect(degrees(again)).toEqual(degrees(network));
    expect(repair(again, all).changes).toEqual([]);
  }
  return { network, changes };
}

describe('a level made of several properties', () => {
  const road = ['0 0, 20 0', { bridge: 'F', tunnel: 'F' }];
  const level = ['bridge', 'tunnel'];

  test('keeps a tunnel and a bridge off the road, and off each other', () => {
    const lines = [road, ['5 9, 5 0.2', { tunnel: 'T' }], ['1 5, 4.8 5', { bridge: 'T' }]];
    expect(settled(lines, { level }).changes).toEqual([]);
  });

  test('is the ground whether it says F, no or nothing', () => {
    expect(kinds(settled([road, ['5 9, 5 0.2', { bridge: 'no' }]], { level }).changes)).toEqual(['undershoot']);
  });
});

describe('without portals', () => {
  const options = { level: 'floor', portals: false };
  const onBoth = (...lines) => [0, 1].flatMap((floor) => lines.map((line) => [line, { floor }]));

  test('each floor gets its own junctions and closes its own gaps, in the same places', () => {
    const lines = onBoth('0 0, 20 0', '5 9, 5 0.2', '9 9, 9 0', '15 9, 15 -0.2', '20.2 0, 30 0');
    const { network } = settled(lines, options);
    expect(components(network)).toBe(2);
    expect(degrees(network).filter((degree) => degree !== 1)).toEqual([3, 3, 3, 3, 3, 3]);
  });

  test('the nodes in one place have their own ids and say their level', () => {
    const network = build(onBoth('0 0, 9 0'), options);
    const ids = toGeoJSON(network, { routing: true }).features.flatMap(({ properties: p }) => [p.source, p.target]);
    expect(new Set(ids).size).toBe(4);
    expect(nodesToGeoJSON(network).features.filter(({ properties }) => properties.level === 1)).toHaveLength(2);
  });

  test('a gap between two systems stays open, and an end on the vertex of another makes no node', () => {
    const lines = [
      ['0 0, 5 0, 9 0', { floor: 'foul' }],
      ['9.2 0, 20 0', { floor: 'storm' }],
      ['5 0, 5 9', { floor: 'storm' }],
    ];
    expect(settled(lines, options).changes).toEqual([]);
    expect(mend(lines, closeGaps, { tolerance: 1 }, options).changes).toEqual([]);
  });

  test('a kept position keeps the node of every floor', () => {
    expect(settled(onBoth('0 0, 5 0', '5 0, 9 0'), options, { keep: [[5, 0]] }).changes).toEqual([]);
  });
});

describe('levels for each end', () => {
  const options = { endLevels: ['f', 't'] };
  const line = (text, f, t) => [text, { f, t }];
  const road = [line('-9 0, 0 0', 0, 0), line('0 0, 9 0', 0, 0)];

  test('keep a flyover off the road, and keep the node between its ramps', () => {
    const { network } = settled([...road, line('0 -9, 0 0', 0, 1), line('0 0, 0 9', 1, 0)], options);
    expect(drawn(network)).toEqual(['-9 0, 0 0, 9 0', '0 -9, 0 0', '0 0, 0 9']);
    expect(components(network)).toBe(2);
  });

  test('let the foot of a ramp reach the road, but not its top', () => {
    const { network } = settled([...road, line('-5 9, -5 0.2', 1, 0), line('5 9, 5 0.2', 0, 1)], options);
    expect(drawn(network)).toEqual(['-5 0, 0 0, 9 0', '-5 9, -5 0.2, -5 0', '-9 0, -5 0', '5 9, 5 0.2']);
  });

  test('follow a one-way that runs against its drawing', () => {
    const ramp = ['0 0, 0 9', { f: 0, t: 1, oneway: -1 }];
    expect(components(build([...road, ramp], { ...options, oneway: 'oneway' }))).toBe(1);
  });

  test('join nothing to the middle of a ramp, whose level is not known', () => {
    expect(settled([line('0 0, 5 0, 9 0', 0, 1), line('5 0, 5 9', 0, 0)], options).changes).toEqual([]);
  });

  test('are refused beside a level that would mean nothing', () => {
    expect(() => build(road, { ...options, level: 'f' })).toThrow('`level` has no use beside it');
  });
});

describe('a height tolerance', () => {
  const options = { zTolerance: 0.5 };

  test('judges a line by its height at the place of the join', () => {
    const { network } = settled(['0 0 0, 100 0 10', '20 9 2, 20 0.2 2.1', '80 9 2, 80 0.2 2.1'], options);
    expect(network.size).toBe(4);
    expect(drawn(network)).toContain('20 9 2, 20 0.2 2.1, 20 0 2.1');
  });

  test('splits shared vertices and crossings on each floor by itself', () => {
    const floor = (z) => [`-9 0 ${z}, 0 0 ${z}, 9 0 ${z}`, `0 -9 ${z}, 0 0 ${z}, 0 9 ${z}`, `5 -9 ${z}, 5 9 ${z}`];
    const { network } = settled([...floor(0), ...floor(4)], options, { crossings: true });
    expect(components(network)).toBe(2);
    expect(degrees(network).filter((degree) => degree > 1)).toEqual([4, 4, 4, 4]);
  });

  test('makes a lift an edge, which stays where it is while the corridors come to it', () => {
    const { network } = settled(['0 0 0, 9.8 0 0', '10 0 0, 10 0 4', '10 -5 4, 10 5 4'], options);
    expect(drawn(network)).toEqual(['0 0 0, 10 0 0', '10 -5 4, 10 0 4', '10 0 0, 10 0 4', '10 0 4, 10 5 4']);
    expect(components(network)).toBe(1);
  });

  test('stops a lift at each floor that it passes', () => {
    const lines = ['0 0 0, 0 0 12', '0 0 4, 9 0 4', '-9 0 8, 9 0 8'];
    expect(degrees(mend(lines, splitAtJunctions, {}, options).network)).toEqual([1, 1, 1, 1, 1, 3, 4]);
    expect(components(settled(lines, options).network)).toBe(1);
  });

  test('is needed for a lift to be an edge', () => {
    expect(fromGeoJSON(collection(['0 0 0, 0 0 4']), { space: 'planar' }).size).toBe(0);
  });
});
