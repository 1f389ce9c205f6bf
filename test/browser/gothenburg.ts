import { readFileSync } from 'node:fs';
import { diagnose, fromGeoJSON, repair } from '../../src/index.js';
import { toReport } from '../../src/view/index.js';

export function gothenburgReport(): string {
  const file = new URL('../../node_modules/geojson-path-finder/test/large-network.json', import.meta.url);
  const network = fromGeoJSON(JSON.parse(readFileSync(file, 'utf8')), { level: 'layer', oneway: 'oneway' });
  const before = network.copy();
  const { changes } = repair(network, { tolerance: 1 });
  const { findings } = diagnose(network, { tolerance: 1 });
  return toReport(network, { before, changes, findings, title: 'Gothenburg (© OpenStreetMap contributors)' });
}
