// Repairs a file in tiles, and prints as JSON the seconds of each stage. What lies between the stages of tasks is done by
// one process alone.
import { repairFile } from '../../dist/tiles/index.js';

const [input, output] = process.argv.slice(2);
const seconds = {};
let [stage, since] = ['reading', performance.now()];
function begin(next) {
  const now = performance.now();
  seconds[stage] = (seconds[stage] ?? 0) + (now - since) / 1000;
  [stage, since] = [next, now];
}

const { before } = await repairFile(input, {
  output,
  tolerance: 1,
  onProgress: ({ stage: now, done, total }) => begin(done === total && now !== 'writing' ? 'between' : now),
});
begin();
console.log(JSON.stringify({ lines: before.edges, stages: seconds }));
