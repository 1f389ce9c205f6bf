// Each test runs the line that the message gives, in a shell, and reads the result.

import { execFileSync, execSync } from 'node:child_process';
import { join } from 'node:path';
import type { FeatureCollection } from 'geojson';
import { expect, test } from 'vitest';
import { collection, file, folder, hasGdal, line, NO_GDAL, readPath, refusal } from './drivers/files.js';

const STEM = "Bob's $treets (1)";
const positions = '[[1,0],[2.5,1]]';

function written(extension: string, ...options: string[]): () => string {
  return () => {
    const path = join(folder(), `${STEM}.${extension}`);
    execFileSync('ogr2ogr', [...options, path, file(JSON.stringify(collection(line('a', 1))))], { stdio: 'pipe' });
    return path;
  };
}

function typed(extension: string, content: string): () => string {
  return () => file(content, `${STEM}.${extension}`);
}

test.for<[string, () => string]>([
  ['SQLite', written('sqlite')],
  ['MapInfo', written('tab')],
  ['DXF', written('dxf')],
  ['FlatGeobuf', written('fgb')],
  ['KML', written('kml')],
  ['GML', written('gml')],
  ['GPX', written('gpx', '-lco', 'FORCE_GPX_TRACK=YES')],
  [
    'TopoJSON',
    typed('json', `{"type":"Topology","objects":{"a":{"type":"LineString","arcs":[0]}},"arcs":[${positions}]}`),
  ],
  [
    'Esri JSON',
    typed(
      'json',
      `{"geometryType":"esriGeometryPolyline","fields":[{"name":"a","type":"esriFieldTypeInteger"}],
        "features":[{"attributes":{"a":1},"geometry":{"paths":[${positions}]}}]}`,
    ),
  ],
])('the ogr2ogr line converts: %s', { timeout: 30_000 }, async ([name, make], { skip }) => {
  skip(!hasGdal, NO_GDAL);
  const path = make();
  const [cause, command] = (await refusal(readPath(path))).split('\n');
  expect(cause).toContain(name);
  execSync(command, { stdio: 'pipe' });
  const { features } = (await readPath(path.replace(/\.\w+$/, '.converted.geojson'))).value as FeatureCollection;
  expect(features).toHaveLength(1);
  // KML gains a height of zero.
  expect(JSON.stringify(features[0].geometry).replace(/(\d,\d),0]/g, '$1]')).toContain(positions);
});

test('content, not the name, tells the format', async () => {
  const path = file('fgb\x03fgb\x01');
  const message = await refusal(readPath(path));
  expect(message).toContain('FlatGeobuf');
  expect(message).toContain(`ogr2ogr -f GeoJSON ${path.replace(/geojson$/, 'converted.geojson')} ${path}`);
});
