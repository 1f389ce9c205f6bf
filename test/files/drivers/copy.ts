// copy.ts INPUT OUTPUT...: reads a file and writes it again, for the tests that need a process of their own.
// REPEATS repeats the features, so that there is time to stop the process.

import type { Feature, FeatureCollection } from 'geojson';
import { inBatches } from '../../../src/files/batches.js';
import { writeOutputs } from '../../../src/files/output/write.js';
import { readDocument } from '../../../src/files/read-features.js';
import { featureOutput } from '../../../src/files/write-features.js';
import { NetmendError } from '../../../src/support/errors.js';

function* repeated(features: Feature[]): Generator<Feature> {
  console.error('writing');
  for (let i = 0; i < Number(process.env.REPEATS); i++) yield* features;
}

const [input, ...paths] = process.argv.slice(2);
try {
  const document = await readDocument(input, { onWarning: console.error });
  const { features, ...members } = document as FeatureCollection;
  await writeOutputs(
    paths.map((path) =>
      featureOutput(path, { members, batches: () => inBatches(process.env.REPEATS ? repeated(features) : features) }),
    ),
  );
} catch (error) {
  if (!(error instanceof NetmendError)) throw error;
  console.error(error.message);
  process.exitCode = 2;
}
if (process.env.PEAK) console.log(Math.round(process.resourceUsage().maxRSS / 1024));
