import { MultiGraph } from 'graphology';
import { expect, test } from 'vitest';
import {
  changesToGeoJSON,
  closeGaps,
  fromGeoJSON,
  nodesToGeoJSON,
  repair,
  splitAtJunctions,
  toGeoJSON,
} from '../../src/index.js';
import {
  build,
  collection,
  degrees,
  drawn,
  feature,
  mend,
  positions,
  propertiesOf,
  read,
  run,
} from '../support/lines.js';

const geometry = (type, coordinates) => ({ type, coordinates });
const featureOf = (shape, members = {}) => ({ type: 'Feature', properties: {}, geometry: shape, ...members });
const planar = (geojson, options = {}) => read(geojson, { space: 'planar', ...options });

const RICH = {
  type: 'FeatureCollection',
  name: 'streets',
  crs: { type: 'name', properties: { name: 'EPSG:3006' } },
  bbox: [-1, -1, 99, 99],
  features: [
    featureOf(geometry('Point', [3, 3]), { id: 0 }),
    featureOf(
      { ...geometry('LineString', positions('0 0 1 2, 4 0 3 4')), bbox: [0, 0, 1, 4, 0, 3], style: 'bold' },
      { id: 'a', bbox: [0, 0, 4, 0], title: 'A' },
    ),
    featureOf(null, { properties: null }),
    featureOf(geometry('LineString', positions('4.2 0, 4.2 0, 9 0')), { id: 'a', properties: null }),
    featureOf(geometry('LineString', positions('7 7 0, 7 7 5'))),
    featureOf(geometry('LineString', [[1, 1]])),
    featureOf(geometry('MultiLineString', [])),
    featureOf(geometry('LineString', positions('0 5, 0 9')), {
      bbox: [0, 0, 10, 10],
      properties: { nested: { list: [1] } },
    }),
    feature('polygon 0 0, 1 0, 1 1, 0 0'),
  ],
};

test('everything comes back as it was, also from a copy and from a stored graph', () => {
  const network = planar(RICH);
  expect([network.type, network.multi, network.size, network.getAttribute('others').length]).toEqual([
    'undirected',
    true,
    3,
    6,
  ]);
  for (const each of [network, network.copy(), MultiGraph.from(JSON.parse(JSON.stringify(network.export())))]) {
    expect(toGeoJSON(each)).toStrictEqual(RICH);
  }
});

test('after a repair, untouched features are as they were and no box is stale', () => {
  const network = planar(RICH);
  const earlier = network.copy();
  run(network, closeGaps, { tolerance: 0.5 });
  const { features } = toGeoJSON(network);
  expect(features.filter((_, i) => i !== 1 && i !== 3)).toStrictEqual(
    RICH.features.filter((_, i) => i !== 1 && i !== 3),
  );
  expect(features[1]).toMatchObject({
    title: 'A',
    bbox: [0, 0, 4.1, 0],
    geometry: { style: 'bold', bbox: [0, 0, 1, 4.1, 0, 3] },
  });
  expect(toGeoJSON(earlier)).toStrictEqual(RICH);
});

test("a pruned graph is repaired and written, with the collection's box brought up to date", () => {
  const network = planar(RICH);
  network.dropEdge('2');
  repair(network, { tolerance: 0.5 });
  expect(toGeoJSON(network, { others: false })).toMatchObject({ bbox: [0, 0, 9, 0], features: [{ id: 'a' }] });
});

test("users' own nodes and edges, with keys of their own, are repaired too", () => {
  const network = build(['0 0, 4 0']);
  network.addNode('__proto__x', { x: 4.2, y: 0 });
  network.addNode('010000', { x: 9, y: 0 });
  network.addEdgeWithKey('00', '__proto__x', '010000', {
    coordinates: positions('4.2 0, 9 0'),
    length: 4.8,
    properties: {},
    sources: [1],
  });
  run(network, repair, { tolerance: 1 });
  expect(drawn(network)).toEqual(['0 0, 4.1 0, 9 0']);
  network.addEdgeWithKey('bare', ...network.nodes());
  expect(() => toGeoJSON(network)).toThrow('Edge "bare" needs the attributes');
});

test('each part of a MultiLineString is a line, and its id is given once', () => {
  const parts = [positions('0 0, 1 0'), positions('5 5, 5 5'), positions('2 0, 3 0')];
  const network = planar(featureOf(geometry('MultiLineString', parts), { id: 4, bbox: [0, 0, 5, 5] }));
  expect(toGeoJSON(network).features).toStrictEqual([
    featureOf(geometry('LineString', parts[0]), { id: 4, bbox: [0, 0, 1, 0] }),
    featureOf(geometry('LineString', parts[2]), { bbox: [2, 0, 3, 0] }),
    featureOf(geometry('LineString', parts[1])),
  ]);
});

test('lines are taken out of nested GeometryCollections, and the rest passes through', () => {
  const [line, point] = [geometry('LineString', positions('0 0, 1 0')), geometry('Point', [2, 2])];
  const nested = {
    type: 'GeometryCollection',
    geometries: [point, { type: 'GeometryCollection', geometries: [line] }],
  };
  expect(toGeoJSON(planar(nested)).features).toStrictEqual([featureOf(line), featureOf(point)]);
});

test('a feature, a geometry and an array are read like a collection', () => {
  const one = feature('0 0, 1 0');
  for (const form of [one, one.geometry, [one], [one.geometry]])
    expect(toGeoJSON(planar(form))).toStrictEqual(collection(['0 0, 1 0']));
});

test('ends connect by x and y alone, and -0 is 0', () => {
  expect(degrees(build(['-1 0 5, 0 0 5', '-0 -0 9, 1 0']))).toEqual([1, 1, 2]);
});

test('writing into the output changes neither the graph nor another feature', () => {
  const { network } = mend([['0 0, 9 0', { a: 1 }], '4 4, 4 0'], splitAtJunctions);
  toGeoJSON(network).features[0].properties.a = 2;
  expect(propertiesOf(network)).toEqual([{ a: 1 }, { a: 1 }, {}]);
});

test('a routing table has the ids of the node layer, as the lines are drawn', () => {
  const network = build([['0 0, 3 4', { oneway: '-1' }], '3 4, 3 5'], { oneway: 'oneway' });
  const idAt = Object.fromEntries(
    nodesToGeoJSON(network).features.map(({ id, geometry }) => [geometry.coordinates, id]),
  );
  expect(toGeoJSON(network, { routing: true }).features.map(({ properties }) => properties)).toEqual([
    { oneway: '-1', source: idAt['0,0'], target: idAt['3,4'], length: 5, direction: -1 },
    { source: idAt['3,4'], target: idAt['3,5'], length: 1, direction: 0 },
  ]);
});

test("added properties never overwrite the user's", () => {
  const network = build([['0 0, 3 4', { sources: 'survey', length: 'long' }]]);
  network.setEdgeAttribute('0', 'flow', 2);
  const warnings = [];
  const [{ properties }] = toGeoJSON(network, {
    sources: true,
    attributes: ['length', 'flow'],
    onWarning: (text) => warnings.push(text),
  }).features;
  expect(properties).toEqual({ sources: 'survey', length: 'long', _sources: [0], _length: 5, flow: 2 });
  expect(warnings[0]).toBe('The lines have a property "sources", so the added one is "_sources".');
  expect(() => toGeoJSON(network, { attributes: 'flw' })).toThrow('Did you mean "flow"?');
});

test('the layers of nodes and changes carry the crs', () => {
  const network = planar(RICH);
  const { changes } = closeGaps(network, { tolerance: 0.5 });
  network.setNodeAttribute(network.target('0'), 'rank', 1);
  expect(nodesToGeoJSON(network)).toMatchObject({ crs: RICH.crs });
  expect(nodesToGeoJSON(network).features.at(-1)).toMatchObject({
    properties: { degree: 2, rank: 1 },
    geometry: { coordinates: [4.1, 0] },
  });
  expect(changesToGeoJSON(changes, network)).toMatchObject({
    crs: RICH.crs,
    features: [{ properties: { kind: 'gap', sources: [1, 3] }, geometry: { type: 'Point' } }],
  });
});

test.each([[undefined, 0, '0', '', null, 'no', false, '0.0'], [1, '1', ' 1', '+1'], ['yes']].map((values) => [values]))(
  '%j are one level',
  (values) => {
    const levels = build(
      values.map((layer, i) => [`${i} 0, ${i} 1`, { layer }]),
      { level: 'layer' },
    ).mapEdges((_edge, { level }) => level);
    expect(new Set(levels)).toEqual(new Set([values[0]]));
  },
);

test("OpenStreetMap's one-way values are read, and others are reported", () => {
  const values = ['yes', 'True', 1, true, '-1', -1, 'reverse', 'no', 0, null, 'reversible', 'uphill'];
  const warnings = [];
  const network = build(
    values.map((oneway, i) => [`${i} 0, ${i} 1`, { oneway }]),
    { oneway: 'oneway', onWarning: (text) => warnings.push(text) },
  );
  expect(toGeoJSON(network, { routing: true }).features.map(({ properties }) => properties.direction)).toEqual([
    1, 1, 1, 1, -1, -1, -1, 0, 0, 0, 0, 0,
  ]);
  expect(warnings).toEqual([expect.stringContaining('"uphill" in Feature 11')]);
});

test('level and oneway may be functions of the properties', () => {
  const network = build([['0 0, 1 0', { tunnel: 'yes', flow: 'up' }]], {
    level: (p) => (p.tunnel ? -1 : 0),
    oneway: (p) => (p.flow === 'up' ? -1 : 1),
  });
  expect(network.getEdgeAttributes('0')).toMatchObject({ level: -1, coordinates: positions('1 0, 0 0') });
});

test.each([
  [null, 'Expected GeoJSON, not null'],
  ['{}', 'parsed as JSON first'],
  [{ features: [] }, 'it has no "type"'],
  [{ type: 'featurecollection' }, 'Did you mean "FeatureCollection"?'],
  [{ type: 'FeatureCollection' }, 'where a list of "features" belongs'],
  [[feature('0 0, 1 1'), null], 'Feature 1 is null, not a Feature'],
  [[{ ...feature('0 0, 1 NaN'), id: 'w7' }], 'Feature 0 (id "w7") has a coordinate that is not a finite number: NaN'],
  [
    geometry('LineString', [
      [0, 0],
      ['1', '1'],
    ]),
    'not a finite number: "1"',
  ],
  [geometry('LineString', [[0, 0], [1]]), 'has [1] where a position [x, y] belongs'],
  [geometry('LineString', [positions('0 0, 1 1')]), 'nested deeper'],
  [geometry('Point', [0, Infinity]), 'not a finite number: Infinity'],
  [featureOf(geometry('Curve', [])), 'unknown geometry type "Curve"'],
  [featureOf(null, { properties: 'text' }), 'which must be an object'],
])('%j is refused', (geojson, message) => {
  expect(() => fromGeoJSON(geojson)).toThrow(message);
});

test('a level property that no feature has is reported', () => {
  const warnings = [];
  build([['0 0, 1 0', { layer: 1 }]], { level: 'Layer', onWarning: (text) => warnings.push(text) });
  expect(warnings).toEqual(['No feature has the property "Layer". Did you mean "layer"?']);
});
