import { setFlagsFromString } from 'node:v8';

/** Above this a run lasts long enough for the best code to pay for its compiling. */
const SHORT_RUN_BYTES = 16 * 2 ** 20;

/**
 * Node 20 has one optimising compiler, and in a run of a second most code is still waiting for it. Without inlining it
 * gets through the queue sooner, which saves about a tenth of the time. Later versions have a quick compiler too.
 */
export function tuneForShortRun(inputBytes: number): void {
  if (inputBytes > 0 && inputBytes < SHORT_RUN_BYTES && process.versions.node.startsWith('20.')) {
    setFlagsFromString('--no-turbo-inlining');
  }
}
