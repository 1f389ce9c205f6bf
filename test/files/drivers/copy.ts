// copy.ts INPUT OUTPUT...: reads a file and writes it again, for the tests that need a process of their own.
// With ENDLESS set, the features repeat until the process is stopped.

import type { Feature, FeatureCollection } from 'geojson';
import { readGeoJSON } from '../../../src/files/geojson/read.js';
import { collectionChunks } from '../../../src/files/geojson/serialize.js';
import { writeOutputs } from '../../../src/files/output/write.js';
import { NetmendError } from '../../../src/support/errors.js';

function* endless(features: Feature[]): Generator<Feature> {
  console.error('writing');
  // Bounded all the same, so that a failing test cannot fill the disk.
  for (let i = 0; i < 2000; i++) yield* features;
}

const [input, ...paths] = process.argv.slice(2);
try {
  const document = await readGeoJSON(input, { warn: console.error, progress: () => {} });
  const { features, ...members } = document as FeatureCollection;
  await writeOutputs(
    paths.map((path) => ({
      path,
      chunks: collectionChunks(members, process.env.ENDLESS ? endless(features) : features, path),
    })),
  );
} catch (error) {
  if (!(error instanceof NetmendError)) throw error;
  console.error(error.message);
  process.exitCode = 2;
}
if (process.env.PEAK) console.log(Math.round(process.resourceUsage().maxRSS / 1024));
