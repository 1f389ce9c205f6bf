// Repairs Gothenburg with the built command line.

import { spawnSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { gothenburgPath } from './networks/gothenburg.js';

mkdirSync('out', { recursive: true });
const files = {
  output: 'out/gothenburg.geojson',
  changes: 'out/gothenburg-changes.geojson',
  report: 'out/gothenburg.html',
};
const flags = Object.entries({ profile: 'osm', tolerance: '1', ...files }).flatMap(([name, value]) => [
  `--${name}`,
  value,
]);

console.log('Gothenburg, © OpenStreetMap contributors (ODbL)\n');
console.log(`netmend repair large-network.json ${flags.join(' ')}\n`);
const { status } = spawnSync(process.execPath, ['dist/cli/netmend.cjs', 'repair', gothenburgPath(), ...flags], {
  stdio: ['ignore', 1, 1],
});
if (status === 0) console.log(`\nThe result is ${files.output}. Open ${files.report} in a browser to see the repairs.`);
process.exitCode = status ?? 1;
