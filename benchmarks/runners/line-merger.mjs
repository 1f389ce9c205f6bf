// Contraction with JSTS. Its LineMerger knows no properties, so the merged lines have none.
import { readFileSync, writeFileSync } from 'node:fs';
import 'jsts/org/locationtech/jts/monkey.js';
import GeoJSONReader from 'jsts/org/locationtech/jts/io/GeoJSONReader.js';
import GeoJSONWriter from 'jsts/org/locationtech/jts/io/GeoJSONWriter.js';
import LineMerger from 'jsts/org/locationtech/jts/operation/linemerge/LineMerger.js';

const [input, output] = process.argv.slice(2);
const [reader, writer, merger] = [new GeoJSONReader(), new GeoJSONWriter(), new LineMerger()];
for (const { geometry } of JSON.parse(readFileSync(input, 'utf8')).features) {
  if (geometry?.type.endsWith('LineString')) merger.add(reader.read(geometry));
}
const features = merger
  .getMergedLineStrings()
  .toArray()
  .map((line) => ({ type: 'Feature', properties: {}, geometry: writer.write(line) }));
writeFileSync(output, JSON.stringify({ type: 'FeatureCollection', features }));
