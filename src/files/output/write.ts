// Writes outputs so that a failure or an interrupt leaves every earlier file as it was.

import type { Chunks } from './chunks.js';
import { explain, findDestinations } from './destination.js';
import { admitSignals } from './interrupts.js';
import { Target } from './target.js';
import { Temporaries } from './temporaries.js';

/** Undefined and `-` are standard output. A name that ends in .gz is packed with gzip. */
export type Output = { path: string | undefined } & ({ chunks: Chunks } | { write(target: Target): Promise<void> });

/** Refuses, before any work is done, what `writeOutputs` would refuse after it. */
export function checkOutputPaths(paths: (string | undefined)[]): void {
  findDestinations(paths);
}

/** Writes pipes and devices first, then files in their order. No file is replaced until all outputs are complete. */
export async function writeOutputs(outputs: Output[]): Promise<void> {
  const temporaries = new Temporaries();
  const jobs = findDestinations(outputs.map(({ path }) => path)).map((destination, i) => ({
    output: outputs[i],
    target: new Target(outputs[i].path, destination, temporaries),
  }));
  // A pipe can stall for ever, so it is written before there are temporaries.
  jobs.sort((a, b) => Number(a.target.destination.kind === 'file') - Number(b.target.destination.kind === 'file'));
  try {
    for (const { output, target } of jobs) {
      try {
        await ('chunks' in output ? target.write(output.chunks) : output.write(target));
      } catch (error) {
        throw explain(error, output.path);
      }
    }
    await admitSignals();
    temporaries.commit();
  } finally {
    temporaries.discard();
  }
}
