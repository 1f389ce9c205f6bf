// The format makes no difference to a repair.

import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { gothenburgPath } from '../../../benchmarks/networks/gothenburg.js';
import { fromGeoJSON, repair, toGeoJSON } from '../../../src/index.js';
import { file } from '../drivers/files.js';
import { hasOsmium, load, osmNode, osmWay, osmXml, run, save } from './judges.js';

const degrees = (value) => Number(value.toFixed(7));
const isCentral = ([x, y]) => x > 11.95 && x < 11.98 && y > 57.69 && y < 57.71;
const streets = JSON.parse(readFileSync(gothenburgPath(), 'utf8'))
  .features.filter(({ geometry }) => geometry.type === 'LineString' && isCentral(geometry.coordinates[0]))
  .map(({ geometry, properties: { highway, name, oneway, layer, bridge } }, index) => ({
    type: 'Feature',
    id: index + 1,
    properties: JSON.parse(JSON.stringify({ highway: highway ?? 'road', name, oneway, layer, bridge })),
    geometry: { type: 'LineString', coordinates: geometry.coordinates.map((position) => position.map(degrees)) },
  }));

const surveyed = {
  type: 'FeatureCollection',
  features: streets.map((street, i) => ({
    ...street,
    properties: {
      ...street.properties,
      key: 9007199254740993n + BigInt(i),
      width: i % 5 ? (i % 40) / 4 : null,
      lit: i % 3 === 0,
      checked: `20${10 + (i % 15)}-02-28`,
      note: ['=1+1', '東京', '007', null][i % 4],
    },
    geometry: {
      type: 'LineString',
      coordinates: street.geometry.coordinates.map(([x, y]) => [x, y, Math.round(y * 1e4) % 50]),
    },
  })),
};

/** A table has null where GeoJSON may have nothing. */
const withoutNulls = ({ features }) =>
  features.map(({ id, properties, geometry }) => ({
    id,
    geometry,
    properties: Object.fromEntries(Object.entries(properties).filter(([, value]) => value !== null)),
  }));

async function repaired(path, output, options = {}) {
  const network = fromGeoJSON((await load(path)).collection, options);
  const { changes } = repair(network, { tolerance: 1 });
  expect(changes.length).toBeGreaterThan(100);
  return withoutNulls(await load((await save(toGeoJSON(network), output)).path));
}

describe('the centre of Gothenburg', { timeout: 60_000 }, async () => {
  const by = async (input, output) => repaired((await save(surveyed, `in.${input}`)).path, `out.${output}`);
  const expected = await by('geojson', 'geojson');

  test.for([
    ['csv', 'csv'],
    ['parquet', 'parquet'],
    ['gpkg', 'gpkg'],
    ['shp', 'shp'],
    ['shp.zip', 'parquet'],
    ['parquet', 'gpkg'],
    ['gpkg', 'csv'],
    ['csv', 'shp'],
  ])('from %s to %s is as by way of GeoJSON', async ([input, output]) => {
    const lines = await by(input, output);
    if (output !== 'gpkg') return expect(lines).toEqual(expected);
    // A GeoPackage keeps its rows in the order of their ids, and gives one to each piece that has none.
    const named = new Map(lines.map((line) => [line.id, line]));
    const withIds = expected.filter(({ id }) => id !== undefined);
    expect(withIds.map(({ id }) => named.get(id))).toEqual(withIds);
    for (const { id } of withIds) named.delete(id);
    expect([...named.values()].map((line) => ({ ...line, id: undefined }))).toEqual(
      expected.filter(({ id }) => id === undefined),
    );
  });

  test.for(['osm', 'pbf'])('from %s is as by way of GeoJSON with its profile', async (format, { skip }) => {
    skip(format === 'pbf' && !hasOsmium());
    const ids = new Map();
    const idOf = (position) => ids.get(`${position}`) ?? ids.set(`${position}`, ids.size + 1).size;
    const ways = streets.map(({ id, properties, geometry }) => osmWay(id, geometry.coordinates.map(idOf), properties));
    const xml = file(osmXml([...[...ids].map(([place, id]) => osmNode(id, ...place.split(','))), ...ways]), 'in.osm');
    if (format === 'pbf') run('osmium', 'cat', xml, '-o', `${xml}.pbf`);
    const geojson = (await save({ type: 'FeatureCollection', features: streets }, 'in.geojson')).path;
    expect(await repaired(format === 'pbf' ? `${xml}.pbf` : xml, 'out.parquet')).toEqual(
      await repaired(geojson, 'out.geojson', { profile: 'osm' }),
    );
  });
});
