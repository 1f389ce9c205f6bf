// GeoPackages and Shapefiles from other projects, with what GDAL reads in them. They are not part of this project.

import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { simpleGeometries } from '../../../src/geojson/features.js';
import { load, save } from '../formats/judges.js';

const folder = join(process.env.NETMEND_SHARED ?? '../shared', 'formats');
const isThere = existsSync(join(folder, 'manifest.json'));
if (!isThere) console.warn(`The tests on other projects' GeoPackages and Shapefiles are skipped: ${folder} is absent.`);
const entries = isThere ? JSON.parse(readFileSync(join(folder, 'manifest.json'), 'utf8')) : [];

const TYPES = {
  text: 'String',
  int32: 'Integer',
  int64: 'Integer64',
  float64: 'Real',
  boolean: 'Integer(Boolean)',
  date: 'Date',
  datetime: 'DateTime',
};

const lengthOf = (line) =>
  line.slice(1).reduce((sum, [x, y], i) => sum + Math.hypot(x - line[i][0], y - line[i][1]), 0);

function inGdalsNotation(value) {
  if (typeof value === 'bigint') return String(value);
  return /^\d{4}-\d\d-\d\d/.test(value)
    ? value
        .replace(/-(\d\d)-/, '/$1/')
        .replace('T', ' ')
        .replace('Z', '+00')
    : value;
}

describe.skipIf(!isThere)('the listed layers', () => {
  test.for(entries.filter(({ path }) => /^(?:gpkg|shp)\//.test(path)))('$path $layer', async (entry) => {
    const { collection, features, shapes, schema, types, warnings } = await load(join(folder, entry.path), {
      layer: entry.layer,
    });
    expect(features).toHaveLength(entry.features);
    const parts = shapes
      .flatMap(simpleGeometries)
      .flatMap(({ type, coordinates }) =>
        type === 'LineString' ? [coordinates] : type === 'MultiLineString' ? coordinates : [],
      )
      .filter((line) => line.length > 0);
    const length = parts.map(lengthOf).reduce((a, b) => a + b, 0);
    expect(length).toBeCloseTo(entry.planarLength + (entry.curves?.trueLength ?? 0), entry.curves ? 2 : 6);
    if (!entry.curves) expect([parts.length, parts.flat().length]).toEqual([entry.lineParts, entry.vertices]);
    expect(warnings.some((warning) => warning.includes('has curves'))).toBe(entry.curves !== undefined);
    expect(shapes.filter((shape) => !shape)).toHaveLength(entry.nullGeometries);
    expect(shapes.filter((shape) => shape?.coordinates?.length === 0)).toHaveLength(entry.emptyGeometries);
    expect([schema.z, schema.m, schema.crs?.code]).toEqual([
      entry.hasZ,
      entry.hasM,
      entry.epsg ? `EPSG:${entry.epsg}` : undefined,
    ]);
    expect(Object.entries(types).map(([name, type]) => [name, TYPES[type]])).toEqual(Object.entries(entry.fields));
    if (entry.sample) {
      const { id, properties } = features[entry.sample.index];
      expect(Object.values(properties).map(inGdalsNotation)).toEqual(Object.values(entry.sample.properties));
      if (entry.path.startsWith('gpkg')) expect(id).toBe(entry.sample.fid);
    }

    const again = await load((await save(collection, entry.path.startsWith('gpkg') ? 'out.gpkg' : 'out.shp')).path);
    expect([again.features, again.types, again.collection.crs]).toEqual([features, types, collection.crs]);
  });
});
