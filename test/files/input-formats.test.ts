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
  ['Shapefile', written('shp')],
  ['zipped Shapefile', written('shp.zip', '-f', 'ESRI Shapefile')],
  ['GeoPackage', written('gpkg')],
  ['FlatGeobuf', written('fgb')],
  ['KML', written('kml')],
  ['GML', written('gml')],
  ['GPX', written('gpx', '-lco', 'FORCE_GPX_TRACK=YES')],
  ['CSV', typed('csv', 'name,geometry\na,"LINESTRING (1 0, 2.5 1)"\n')],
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
  [
    'OpenStreetMap XML',
    typed(
      'osm',
      `<?xml version="1.0"?><osm version="0.6"><node id="1" lon="1" lat="0"/><node id="2" lon="2.5" lat="1"/>
       <way id="1"><nd ref="1"/><nd ref="2"/><tag k="highway" v="path"/></way></osm>`,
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

test.each([
  ['\0\0\x27\x0a\0\0', 'Shapefile'],
  ['SQLite format 3\0', 'GeoPackage'],
  ['fgb\x03fgb\x01', 'FlatGeobuf'],
  ['PAR1\x15\x04', 'Parquet'],
  ['\0\0\0\x0d\x0a\x09OSMHeader', 'OpenStreetMap PBF'],
])('content, not the name, tells the format: case %#', async (head, name) => {
  const path = file(head);
  const message = await refusal(readPath(path));
  expect(message).toContain(name);
  expect(message).toContain(`ogr2ogr -f GeoJSON ${path.replace(/geojson$/, 'converted.geojson')} ${path}`);
});
