import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { gothenburgPath } from '../../benchmarks/networks/gothenburg.js';
import { readFeatures } from '../../src/files/index.js';
import { fromGeoJSON, repair, toGeoJSON } from '../../src/index.js';
import { hasSharedData, SKIP_NOTE, sharedData } from '../support/shared-data.js';

const segmentsOf = ({ geometry: { coordinates } }) => coordinates.slice(1).map((to, i) => [coordinates[i], to]);

test('no stretch of Gothenburg gains or loses a bridge, a tunnel, its access or a direction', {
  timeout: 60_000,
}, () => {
  const input = JSON.parse(readFileSync(gothenburgPath(), 'utf8'));
  const network = fromGeoJSON(input, { profile: 'osm' });
  const { changes } = repair(network, { tolerance: 1 });
  const doubled = new Set(changes.flatMap(({ kind, sources }) => (kind === 'duplicate' ? sources : [])));
  const wayOf = ({ oneway, junction, highway }) =>
    oneway ? ({ yes: 1, '-1': -1 }[oneway] ?? 0) : Number(junction === 'roundabout' || highway === 'motorway');
  const marks = ({ bridge, tunnel, access }, direction) => `${bridge} ${tunnel} ${access} ${direction}`;
  const before = new Map();
  input.features.forEach((feature, source) => {
    if (feature.geometry.type !== 'LineString') return;
    for (const [a, b] of segmentsOf(feature)) {
      before.set(`${a} ${b}`, { source, marks: marks(feature.properties, wayOf(feature.properties)) });
      before.set(`${b} ${a}`, { source, marks: marks(feature.properties, 0 - wayOf(feature.properties)) });
    }
  });
  const compared = toGeoJSON(network, { routing: true, others: false }).features.flatMap((line) =>
    segmentsOf(line).flatMap(([a, b]) => {
      const was = before.get(`${a} ${b}`);
      const [written, routed] = [wayOf(line.properties), line.properties._direction].map((way) =>
        marks(line.properties, way),
      );
      return !was || doubled.has(was.source) ? [] : { ...was, written, routed };
    }),
  );
  expect(compared.length).toBeGreaterThan(0.45 * before.size);
  expect(compared.filter((each) => each.marks !== each.written || each.marks !== each.routed)).toEqual([]);
});

describe.skipIf(!hasSharedData)(`real networks${SKIP_NOTE}`, () => {
  test('rivers name the nodes at their own ends, and their lengths add up', async () => {
    const input = await readFeatures(join(process.env.NETMEND_SHARED ?? '../shared', 'data', 'new-hope-rivers.gpkg'));
    const network = fromGeoJSON(input, { oneway: true });
    const namesAt = ({ features }) =>
      features.flatMap(({ geometry: { coordinates }, properties }) => [
        `${coordinates[0]} ${properties.FromNode}`,
        `${coordinates.at(-1)} ${properties.ToNode}`,
      ]);
    const total = ({ features }) => features.reduce((sum, { properties }) => sum + properties.LENGTHKM, 0);
    const named = new Set(namesAt(toGeoJSON(network)));
    repair(network, { tolerance: 1 });
    expect(network.size).toBeLessThan(input.features.length);
    expect(namesAt(toGeoJSON(network)).filter((name) => !named.has(name))).toEqual([]);
    expect(total(toGeoJSON(network))).toBeCloseTo(total(input), 6);
  });

  test('cycle routes keep their street names', () => {
    const input = sharedData('chicago-bike-routes.geojson');
    const network = fromGeoJSON(input, { profile: 'streets' });
    repair(network, { tolerance: 1 });
    const streets = ({ features }) => new Set(features.map(({ properties }) => properties.STREET)).size;
    expect(streets(toGeoJSON(network))).toBeGreaterThanOrEqual(streets(input) - 5);
  });
});
