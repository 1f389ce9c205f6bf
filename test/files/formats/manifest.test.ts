// Files from other projects, with what GDAL, DuckDB and osmium read in them. They are not part of this project.

import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { positionLists } from '../../../src/geojson/features.js';
import { hasOsmium, load, run } from './judges.js';

const folder = join(process.env.NETMEND_SHARED ?? '../shared', 'formats');
const isThere = existsSync(join(folder, 'manifest.json'));
if (!isThere) console.warn(`The tests on other projects' CSV, Parquet and OSM files are skipped: ${folder} is absent.`);
const entries = isThere ? JSON.parse(readFileSync(join(folder, 'manifest.json'), 'utf8')) : [];

const lengthOf = (line) =>
  line.slice(1).reduce((sum, [x, y], i) => sum + Math.hypot(x - line[i][0], y - line[i][1]), 0);

/** The list has each reader's own notation for dates, and text for some numbers. */
const plain = (value) =>
  /^-?\d+\.\d+$/.test(value)
    ? String(Number(value))
    : String(value)
        .replace(/^(\d{4})\/(\d\d)\//, '$1-$2-')
        .replace(/(\d) (\d\d:)/, '$1T$2')
        .replace(/\+00$/, 'Z');

/** The list leaves out ways with missing nodes. Ours keep their stretches, so their nodes are counted in the file. */
function wholeWays(path, features) {
  const lines = run('osmium', 'cat', path, '-t', 'way', '-f', 'opl').trim().split('\n');
  const sizes = new Map(lines.map((line) => [Number(/^w(\d+)/.exec(line)[1]), line.split(' N')[1].split(',').length]));
  return features.filter(
    ({ id, geometry }) => geometry.type === 'LineString' && geometry.coordinates.length === sizes.get(id),
  );
}

describe.skipIf(!isThere)('the listed files', () => {
  test.for(entries.filter(({ path }) => /^(?:csv|osm|parquet)\//.test(path)))('$path', async (entry, { skip }) => {
    const path = join(folder, entry.path);
    const { features: all, schema, warnings } = await load(path);
    const cut = entry.highwayWaysWithMissingNodes ?? 0;
    skip(cut > 0 && !hasOsmium());
    const features = cut > 0 ? wholeWays(path, all) : all;
    const warned = warnings.map((warning) => Number(/(\d+) (?:way|curve)/.exec(warning)[1])).reduce((a, b) => a + b, 0);
    expect([features.length, warned]).toEqual([entry.features, cut + (entry.curves?.features ?? 0)]);

    const parts = features.flatMap(({ geometry }) => positionLists(geometry));
    const length = parts.map(lengthOf).reduce((a, b) => a + b);
    expect(length / (entry.planarLength + (entry.curves?.trueLength ?? 0))).toBeCloseTo(1, entry.curves ? 4 : 6);
    if (!entry.curves) expect([parts.length, parts.flat().length]).toEqual([entry.lineParts, entry.vertices]);
    expect(features.filter(({ geometry }) => !geometry)).toHaveLength(entry.nullGeometries ?? 0);
    expect(features.filter(({ geometry }) => geometry?.coordinates.length === 0)).toHaveLength(
      entry.emptyGeometries ?? 0,
    );
    expect([schema.z ?? false, schema.m ?? false]).toEqual([entry.hasZ ?? false, entry.hasM ?? false]);
    const epsg = entry.crsNote?.startsWith('crs absent') ? 4326 : entry.epsg;
    expect(schema.crs?.code).toBe(epsg ? `EPSG:${epsg}` : undefined);

    const { id, properties } = features[entry.sample.index];
    const spelt = (values) => Object.fromEntries(Object.entries(values).map(([name, value]) => [name, plain(value)]));
    expect([id, spelt(properties)]).toEqual([entry.sample.id, spelt(entry.sample.properties)]);
  });
});
