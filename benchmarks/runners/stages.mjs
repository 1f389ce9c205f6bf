// Times each stage of the built library once, in a fresh process, and prints the seconds as JSON.
import { readFileSync } from 'node:fs';

const netmend = await import('../../dist/index.js');

const seconds = {};
function timed(stage, run) {
  const start = performance.now();
  const result = run();
  seconds[stage] = (performance.now() - start) / 1000;
  return result;
}

const [input, ...steps] = process.argv.slice(2);
const { features, ...members } = timed('parse', () => JSON.parse(readFileSync(input, 'utf8')));
const network = timed('fromGeoJSON', () => netmend.fromGeoJSON({ ...members, features: features.splice(0) }));
for (const step of steps) {
  const options = ['removeFalseNodes', 'removeDuplicates', 'splitAtJunctions', 'enclosures'].includes(step)
    ? {}
    : { tolerance: 1 };
  timed(step, () => netmend[step](network, options));
}
const output = timed('toGeoJSON', () => netmend.toGeoJSON(network));
timed('stringify', () => JSON.stringify(output));
console.log(JSON.stringify(seconds));
