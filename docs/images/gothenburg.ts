import { readFileSync } from 'node:fs';
import type { FeatureCollection } from 'geojson';
import { gothenburgPath } from '../../benchmarks/networks/gothenburg.js';
import { fromGeoJSON, repair, simplify } from '../../src/index.js';
import { toSVG } from '../../src/view/svg/to-svg.js';

const STREET = /^(motorway|trunk|primary|secondary|tertiary|residential|unclassified|living_street)/;
const ODINSPLATSEN = [11.98, 57.7066, 11.99, 57.711];
/** In degrees. The streets are simplified well beyond the frame, so that its edges are as in the whole city. */
const MARGIN = 0.008;

/** The streets round Odinsplatsen, before and after `simplify`. */
export function simplifiedGothenburg(): string {
  const [west, south, east, north] = ODINSPLATSEN;
  const isNear = ([x, y]: number[]): boolean =>
    x > west - MARGIN && x < east + MARGIN && y > south - MARGIN && y < north + MARGIN;
  const { features }: FeatureCollection = JSON.parse(readFileSync(gothenburgPath(), 'utf8'));
  const streets = features.filter(
    ({ geometry, properties }) =>
      geometry.type === 'LineString' && STREET.test(properties?.highway) && geometry.coordinates.some(isNear),
  );
  const network = fromGeoJSON(streets, { profile: 'osm' });
  repair(network, { tolerance: 1 });
  const before = network.copy();
  simplify(network);
  return toSVG(network, {
    before,
    layout: 'side-by-side',
    width: 880,
    bbox: ODINSPLATSEN,
    nodes: false,
    arrows: false,
    legend: false,
    title: 'Odinsplatsen, Gothenburg. Data © OpenStreetMap contributors',
  });
}
