// A network of any size, written without being held: copies of one damaged city, side by side, all lines shuffled.

import { closeSync, openSync, writeSync } from 'node:fs';
import { damage } from './damage.js';
import { collectionOf } from './lines.js';
import { seeded } from './random.js';
import { gridCity } from './sound.js';

const LINES_IN_CITY = 1_000_000;
const BATCH = 10_000;

/** Returns the number of lines, which is a little more than `size`. */
export function writeCountry(path: string, size: number): number {
  const { lines } = damage(gridCity(Math.min(size, LINES_IN_CITY), 0));
  const cities = Math.ceil(size / LINES_IN_CITY);
  const across = Math.ceil(Math.sqrt(cities));
  const xs = Float64Array.from(lines, (line) => line[0][0]).sort();
  const step = Math.ceil(xs[xs.length - 1] - xs[0]) + 200;
  const order = new Int32Array(cities * lines.length).map((_, n) => n);
  const random = seeded(1);
  for (let n = order.length - 1; n > 0; n--) {
    const other = Math.floor(random() * (n + 1));
    [order[n], order[other]] = [order[other], order[n]];
  }

  const file = openSync(path, 'w');
  const crs = '{"type":"name","properties":{"name":"urn:ogc:def:crs:EPSG::32632"}}';
  writeSync(file, `{"type":"FeatureCollection","crs":${crs},"features":[`);
  for (let first = 0; first < order.length; first += BATCH) {
    const batch = Array.from(order.subarray(first, first + BATCH), (n) => {
      const city = Math.floor(n / lines.length);
      const [east, north] = [(city % across) * step, Math.floor(city / across) * step];
      return lines[n % lines.length].map(([x, y]) => [x + east, y + north]);
    });
    const features = collectionOf(batch).features.map((feature, n) => ({
      ...feature,
      properties: { ...feature.properties, id: first + n },
    }));
    writeSync(file, (first === 0 ? '' : ',') + JSON.stringify(features).slice(1, -1));
  }
  writeSync(file, ']}');
  closeSync(file);
  return order.length;
}
