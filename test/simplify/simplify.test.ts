import { describe, expect, test } from 'vitest';
import { fromGeoJSON, simplify, toGeoJSON } from '../../src/index.js';
import { sumLosses } from '../../src/properties/losses.js';
import { collection, degrees, drawn, kinds, positions, propertiesOf } from '../support/lines.js';
import * as places from './places.js';
import { levelsAt, reachable } from './promises.js';
import { bare, junctionsOf, ONE_WAYS, onTheAxes, sharpestBend, simplified, verticesOf } from './simplified.js';

const { featuresOf, line, mapped, noded } = places;

describe.each([
  ['with one-ways', (lines) => simplified(lines, ONE_WAYS)],
  ['from shape alone', (lines) => simplified(bare(lines))],
])('%s', (_name, run) => {
  test.each([[[0, 120, 240]], [[0, 90, 180, 270]], [[10, 80, 150, 220, 290]]])(
    'a roundabout with flared arms at %j is one junction',
    (bearings) => {
      const { network, changes } = run(places.roundabout(bearings));
      expect(degrees(network)).toEqual([...bearings.map(() => 1), bearings.length]);
      expect(junctionsOf(network)).toEqual([[0, 0]]);
      expect(network.directedSize).toBe(0);
      expect(sharpestBend(network)).toBeLessThan(2);
      expect(kinds(changes)).toContain('roundabout');
    },
  );

  test('a roundabout of 60 m without flares is one junction', () => {
    expect(degrees(run(places.roundabout([0, 90, 180, 270], { radius: 30, flare: 0 })).network)).toEqual([
      1, 1, 1, 1, 4,
    ]);
  });

  test('a dual carriageway is one straight line, which its side streets reach', () => {
    const { network, changes } = run(places.dualWithSideStreets());
    expect(junctionsOf(network)).toEqual([
      [-200, 0],
      [-80, 0],
      [60, 0],
    ]);
    expect(degrees(network)).toEqual([1, 1, 1, 1, 1, 1, 3, 3, 4]);
    expect(sharpestBend(network)).toBeLessThan(1);
    expect(network.directedSize).toBe(0);
    expect(kinds(changes)).toEqual(['dual carriageway']);
  });

  test('two dual carriageways cross at one node', () => {
    const { network } = run(places.crossingDuals());
    expect(degrees(network)).toEqual([1, 1, 1, 1, 4]);
    expect(onTheAxes(network)).toBe(true);
  });

  test('a slip lane goes, and the roads stay where they are', () => {
    const { network, changes } = run(noded([...places.crossroads(), ...places.slipLane()]));
    expect(drawn(network)).toEqual(['-200 0, 0 0', '0 -200, 0 0', '0 0, 0 40, 0 200', '0 0, 40 0, 200 0']);
    expect(kinds(changes)).toEqual(['slip lane']);
  });

  test('a turning loop becomes the end of its street', () => {
    const { network, changes } = run(places.turningLoop());
    expect(drawn(network)).toEqual(['0 0, 100 0, 112 0']);
    expect(changes).toMatchObject([{ kind: 'turning loop', sources: [1] }]);
  });

  test.each([0, 10])('a cloverleaf of roads %d m to each side is a crossing of two straight lines', (half) => {
    const { network } = run(places.cloverleaf({ half }));
    expect(degrees(network)).toEqual([1, 1, 1, 1, 4]);
    expect(onTheAxes(network)).toBe(true);
  });

  test('a bridge over a dual carriageway stays a bridge', () => {
    const { network } = run(places.overpass());
    expect(junctionsOf(network)).toEqual([]);
    expect(onTheAxes(network)).toBe(true);
  });

  test('a diamond interchange is one junction, and its motorway stays straight', () => {
    const { network } = run(places.overpass({ ramps: true }));
    expect(junctionsOf(network)).toEqual([[0, 0]]);
    expect(onTheAxes(network)).toBe(true);
  });
});

test('a curved dual carriageway becomes a smooth curve in its middle', () => {
  const [start, end] = [places.polar(200, 0), places.polar(200, 120)];
  const side = (radius) => [[start, ...places.arc(radius, 8, 112), end], {}];
  const { network } = simplified([
    side(190),
    side(210),
    [[[200, -100], start], {}],
    [[end, places.polar(100, 210, end)], {}],
  ]);
  const curve = verticesOf(network).filter(([x, y]) => y > 30 && x > -70);
  expect(network.size).toBe(1);
  expect(curve.length).toBeGreaterThan(8);
  for (const [x, y] of curve) expect(Math.abs(Math.hypot(x, y) - 200)).toBeLessThan(1.5);
  expect(sharpestBend(network)).toBeLessThan(15);
});

test('a long turning loop becomes a dead end that follows its bend', () => {
  const { network } = simplified([line('-100 0, 0 0'), line('0 0, 15 7, 60 7, 110 40, 118 28, 64 -7, 15 -7, 0 0')]);
  expect(degrees(network)).toEqual([1, 1]);
  expect(verticesOf(network).some(([x, y]) => Math.hypot(x - 109, y - 31) < 8)).toBe(true);
  expect(
    verticesOf(network)
      .filter(([x]) => x < 50)
      .every(([, y]) => Math.abs(y) < 1.5),
  ).toBe(true);
});

test('a roundabout that a road runs through is one junction', () => {
  const through = line('-30 0, 30 0');
  const ring = places.roundabout([0, 90, 180, 270], { radius: 30, flare: 0 });
  const exact = mapped(ring, (at) => at.map((value) => Number(value.toFixed(6)) + 0));
  expect(degrees(simplified([...exact, through], ONE_WAYS).network)).toEqual([1, 1, 1, 1, 4]);
});

describe('real blocks', () => {
  const house = collection(['polygon 10 10, 18 10, 18 18, 10 18, 10 10']);

  test('a small block is taken for a junction, unless `exclude` has something in it', () => {
    expect(junctionsOf(simplified(places.smallBlock()).network)).toEqual([[14, 14]]);
    expect(simplified(places.smallBlock(), {}, { exclude: house }).changes).toEqual([]);
  });

  test('a face that lies within a polygon of `exclude` is a block, but not in its hole', () => {
    const outer = 'polygon -500 -500, 500 -500, 500 500, -500 500, -500 -500';
    const hole = '-90 -90, 90 -90, 90 90, -90 90, -90 -90';
    expect(simplified(places.smallBlock(), {}, { exclude: collection([outer]) }).changes).toEqual([]);
    expect(simplified(places.smallBlock(), {}, { exclude: collection([`${outer} | ${hole}`]) }).changes).toHaveLength(
      1,
    );
  });

  test('`exclude` keeps two carriageways apart', () => {
    expect(simplified(places.dual(), {}, { exclude: collection(['polygon 0 -2, 4 -2, 4 2, 0 -2']) }).changes).toEqual(
      [],
    );
  });

  test.each([
    [8, 25],
    [5, 100],
  ])('a grid of %d streets %d m apart stays', (count, step) => {
    expect(simplified(places.grid(count, step)).changes).toEqual([]);
  });

  test('`maxWidth` says what is narrow', () => {
    expect(simplified(places.smallBlock(70)).changes).toEqual([]);
    expect(simplified(places.smallBlock(70), {}, { maxWidth: 75 }).changes).toHaveLength(1);
    expect(simplified(places.dual(), {}, { maxWidth: 5 }).changes).toEqual([]);
  });

  test('where the data has one-ways, two two-way streets 25 m apart are two streets', () => {
    const lines = [...bare(places.dual({}, 12.5)), line('500 0, 600 0', { oneway: 'yes' })];
    expect(simplified(lines, ONE_WAYS).changes).toEqual([]);
    expect(simplified(bare(lines)).changes).toHaveLength(1);
  });

  test('a street beside a motorway is no part of it', () => {
    const street = { highway: 'residential' };
    const beside = [line('-500 0, -450 28, 0 28, 450 28, 500 0', street), line('0 28, 0 200', street)];
    const { network } = simplified(noded([...places.dual({ highway: 'motorway' }), ...beside]));
    expect(junctionsOf(network)).toEqual([[0, 28]]);
  });

  test('a footway is led to the centre line that it crosses, and one beside it stays', () => {
    const path = { highway: 'footway' };
    const paths = [line('0 -60, 0 60', path), line('-500 0, -450 20, 450 20, 500 0', path)];
    const { network } = simplified(noded([...places.dual({ highway: 'primary' }), ...paths], { crossings: true }));
    expect(junctionsOf(network)).toEqual([
      [0, 0],
      [0, 20],
    ]);
  });
});

describe('levels and directions', () => {
  test.each([60, 28])('with levels, ramps %d m out stay, and the bridge meets nothing new', (spread) => {
    const { network } = simplified(places.overpass({ ramps: true, spread }), { profile: 'osm' });
    const portals = network.filterNodes((node) => levelsAt(network, node).length > 1);
    expect(portals.map((node) => network.degree(node))).toEqual([2, 2]);
    expect(junctionsOf(network)).not.toContainEqual([0, 0]);
    expect(drawn(network)).toContain('0 -18, 0 18');
  });

  test('carriageways on two bridges become one bridge', () => {
    const [road, bridge] = [{ oneway: 'yes' }, { oneway: 'yes', bridge: 'yes' }];
    const half = [
      line('-400 0, -370 -8, -44 -8', road),
      line('-44 -8, 36 -8', bridge),
      line('36 -8, 370 -8, 400 0', road),
    ];
    const lines = [...half, ...places.quarterTurned(half, 2), ...places.dual().slice(2)];
    const { network } = simplified(lines, { ...ONE_WAYS, level: 'bridge' });
    const bridges = network.filterEdges((_edge, { level }) => level !== undefined);
    expect(degrees(network)).toEqual([1, 1, 2, 2]);
    expect(network.getEdgeAttribute(bridges[0], 'length')).toBeCloseTo(80, -1);
  });

  test('a road on a viaduct is not merged with the one beside it', () => {
    const [above, ...others] = places.dual();
    expect(simplified([[above[0], { layer: 1 }], ...others], { level: 'layer' }).changes).toEqual([]);
  });

  test('one-ways that run the same way stay a one-way', () => {
    const [first, second, ...stubs] = places.dual();
    const { network } = simplified([first, [second[0].toReversed(), second[1]], ...stubs], ONE_WAYS);
    expect(network.mapDirectedEdges((_edge, { coordinates }) => coordinates)).toEqual([
      [
        [-400, 0],
        [400, 0],
      ],
    ]);
  });

  test('a turn that only a slip lane allowed can still be made', () => {
    const lines = noded([line('200 0, -200 0', { oneway: 'yes' }), line('0 200, 0 -200', { oneway: 'yes' })], {
      crossings: true,
    });
    const { network } = simplified(noded([...lines, ...places.slipLane()]), ONE_WAYS);
    const [east, north] = [(at) => at.x === 200, (at) => at.y === 40].map((is) =>
      network.findNode((_node, at) => is(at)),
    );
    expect(reachable(network, east)).toContain(north);
  });

  test('a street that is drawn once each way becomes one two-way line', () => {
    const { network, changes } = simplified([line('0 0, 50 5, 100 0'), line('100 0, 50 5, 0 0')], { oneway: true });
    expect(verticesOf(network).sort()).toEqual(positions('0 0, 50 5, 100 0').sort());
    expect(network.directedSize).toBe(0);
    expect(changes).toMatchObject([{ kind: 'duplicate', sources: [0, 1] }]);
  });
});

describe('properties', () => {
  const withTags = (south, north) => {
    const [first, second] = places.dual();
    return [
      [first[0], { ...first[1], ...south }],
      [second[0], { ...second[1], ...north }],
      ...places.dual({ name: 'Stub' }).slice(2),
    ];
  };

  test.each([[ONE_WAYS], [{}]])('a centre line says what is true of both carriageways, read with %j', (readOptions) => {
    const south = { name: 'Avenue', lanes: '2', sidewalk: 'right', 'turn:lanes': 'left|through', cost: 30 };
    const north = { ref: 'A1', lanes: '3', sidewalk: 'right', access: 'private', cost: 50 };
    const { network, changes } = simplified(withTags(south, north), { ...readOptions, roles: { totals: ['cost'] } });
    const [centre] = toGeoJSON(network, { sources: true }).features.filter(
      ({ properties }) => properties.name !== 'Stub',
    );
    expect(centre.properties).toMatchObject({
      name: 'Avenue',
      ref: 'A1',
      lanes: '5',
      sidewalk: 'both',
      oneway: 'no',
      cost: 80,
      sources: [0, 1],
    });
    expect(centre.properties).not.toHaveProperty(['turn:lanes']);
    expect(changes[0].differed).toContain('access');
  });

  test('a street is open to whoever may use one of its carriageways', () => {
    for (const tags of [
      [{ access: 'no', foot: 'no' }, { foot: 'no' }],
      [{ foot: 'no' }, { access: 'no', foot: 'no' }],
    ]) {
      const centre = propertiesOf(simplified(withTags(...tags), ONE_WAYS).network).find(({ foot }) => foot);
      expect(centre).toEqual({ foot: 'no', oneway: 'no' });
    }
  });

  test('the name that gives way is counted as lost, and the lanes that add up are not', () => {
    const { changes } = simplified(withTags({ name: 'South', lanes: 2 }, { name: 'North', lanes: 3 }), ONE_WAYS);
    expect([...sumLosses(changes)]).toEqual([['name', expect.closeTo(802, 0)]]);
  });

  test('the legs of a flare add up their lanes', () => {
    const lines = places
      .roundabout([0, 120, 240])
      .map(([points, tags]) => [points, { ...tags, lanes: tags.oneway ? 1 : 2 }]);
    expect(new Set(propertiesOf(simplified(lines, ONE_WAYS).network).map(({ lanes }) => lanes))).toEqual(new Set([2]));
  });

  test('the end of a street is no roundabout, though its turning loop was', () => {
    const [stem, [ring, tags]] = places.turningLoop();
    const { network } = simplified([stem, [ring, { ...tags, junction: 'roundabout' }]], { profile: 'osm' });
    expect(propertiesOf(network).filter(({ junction }) => junction)).toEqual([]);
  });

  test('a stored length follows the new course', () => {
    const { network } = simplified(withTags({ metres: 802 }, { metres: 802 }), { roles: { lengths: ['metres'] } });
    expect(propertiesOf(network).find(({ metres }) => metres).metres).toBeCloseTo(800, 0);
  });

  test('an arm keeps its own name, and takes nothing from the ring', () => {
    const { network } = simplified(places.roundabout([0, 120, 240]), ONE_WAYS);
    expect(
      propertiesOf(network)
        .map(({ name, junction }) => [name, junction])
        .sort(),
    ).toEqual([0, 1, 2].map((n) => [`arm ${n}`, undefined]));
  });

  test('lines that meet at a new junction do not give it two names', () => {
    const lines = places.smallBlock().map(([points]) => [points, { from: `${points[0]}`, to: `${points.at(-1)}` }]);
    const { network } = simplified(lines, { roles: { ends: [['from', 'to']] } });
    for (const { from, to } of propertiesOf(network))
      expect([from, to].filter((name) => name === null)).toHaveLength(1);
  });

  test('heights follow the street', () => {
    const { network } = simplified(mapped(places.dualWithSideStreets(), ([x, y]) => [x, y, x / 20]));
    for (const [x, , z] of verticesOf(network)) expect(z).toBeCloseTo(x / 20, 0);
  });
});

describe('what stays', () => {
  test('lines away from a change keep their bits and their false nodes', () => {
    const away = [line('500 0, 600.123456789 0.1, 700 0', { id: 1 }), line('700 0, 800 3', { id: 2 })];
    const { network } = simplified([...places.dual({ name: 'Avenue' }), ...away]);
    for (const feature of featuresOf(away).features) expect(toGeoJSON(network).features).toContainEqual(feature);
  });

  test.each([[[]], [[line('0 0, 100 0')]], [places.crossroads()], [[[places.arc(10, 0, 360), {}]]]])(
    'a network without faces, or a lone ring, is left as it is (%#)',
    (lines) => {
      expect(simplified(noded(lines)).changes).toEqual([]);
    },
  );

  test('a kept node stays where it is', () => {
    const { network } = simplified(places.dualWithSideStreets(), {}, { keep: [[-200, 8]] });
    expect(junctionsOf(network)).toContainEqual([-200, 8]);
    expect(junctionsOf(network)).toContainEqual([60, 0]);
  });

  test('lines that touch without a node stay, unless `splitAtJunctions` makes one', () => {
    const lines = [...places.dual(), line('0 8, 0 100')];
    expect(simplified(lines).changes).toEqual([]);
    const network = fromGeoJSON(featuresOf(lines), { space: 'planar' });
    expect(kinds(simplify(network, { splitAtJunctions: true }).changes)).toEqual([
      'dual carriageway',
      'unsplit junction',
    ]);
    expect(junctionsOf(network)).toEqual([[0, 0]]);
  });
});

describe('spaces and units', () => {
  const town = [...places.dualWithSideStreets(), ...mapped(places.roundabout([0, 120, 240]), ([x, y]) => [x, y + 600])];
  const expected = [1, 1, 1, 1, 1, 1, 1, 1, 1, 3, 3, 3, 4];
  const wrapped = (x) => (x > 180 ? x - 360 : x);

  test.each([
    [11.97, 57.7],
    [-70, -33],
    [180, 66],
  ])('longitude %d and latitude %d give the same network', (lon, lat) => {
    const lines = mapped(town, ([x, y]) => [
      wrapped(lon + x / 111195 / Math.cos((lat * Math.PI) / 180)),
      lat + y / 111195,
    ]);
    expect(degrees(simplified(lines, { space: 'geographic' }).network)).toEqual(expected);
  });

  test.each([
    ['feet', 2263, ([x, y]) => [1e6 + x / 0.3048, 2e5 + y / 0.3048]],
    ['Web Mercator at 70 degrees north', 3857, ([x, y]) => [1e6 + 2.92 * x, 11068715 + 2.92 * y]],
  ])('so do %s', (_name, code, move) => {
    const network = fromGeoJSON({
      ...featuresOf(mapped(town, move)),
      crs: { type: 'name', properties: { name: `EPSG:${code}` } },
    });
    simplify(network);
    expect(degrees(network)).toEqual(expected);
  });
});

test.each([
  [{ maxWidth: 0 }, /`maxWidth` must be a finite number above zero/],
  [{ exlude: [] }, /Did you mean "exclude"/],
  [{ exclude: { type: 'Point', coordinates: [0, 0] } }, /`exclude` has no lines or polygons/],
  [{ roadClass: 'klass' }, /No line has the property "klass"/],
])('%j is refused before the graph is touched', (options, message) => {
  const network = fromGeoJSON(featuresOf(places.dual()), { space: 'planar' });
  expect(() => simplify(network, options)).toThrow(message);
  expect(network.size).toBe(4);
});
