import { statSync } from 'node:fs';
import { splitLayer } from '../files/layers.js';
import { checkOutputs } from '../files/write-features.js';
import { NetmendError } from '../support/errors.js';
import { type Flags, LAYERS } from './flags/index.js';

const LAYERED = /\.(?:gpkg|zip)(?::|$)/i;

function identityOf(path: string | undefined): string | undefined {
  try {
    const stats = path === undefined || path === '-' ? undefined : statSync(splitLayer(path)[0]);
    return stats?.isFile() ? `${stats.dev} ${stats.ino}` : undefined;
  } catch {
    // Reading or writing it will say what is wrong.
    return undefined;
  }
}

/** Refuses, before any work is done, paths that cannot be written or that would cost the user a file. */
export function checkPaths(command: string, input: string, flags: Flags): void {
  if (flags.dropped !== undefined && flags.minLength === undefined && !flags.keepLargest) {
    throw new NetmendError('--dropped needs --min-length or --keep-largest, since no island is dropped without one.');
  }
  const isCheck = command === 'check';
  const extras = [flags.changes, flags.findings, flags.dropped, flags.nodes, flags.report].filter(
    (path) => path !== undefined,
  );
  const result = isCheck && flags.output === undefined ? [] : [flags.output];
  checkOutputs([...result, ...extras, ...(flags.json ? ['-'] : [])]);

  const layers = [...LAYERS.map((name) => flags[name]), ...(flags.keep ?? [])];
  if ([input, ...layers].filter((path) => path === '-').length > 1) {
    throw new NetmendError('Only one input can come from standard input.');
  }
  // Only the repaired lines may take the place of the input.
  const inPlace = !isCheck && command !== 'enclosures';
  // A file that has layers keeps the others.
  const isInputsFile = (path?: string): boolean => LAYERED.test(input) && identityOf(path) === identityOf(input);
  for (const [outputs, inputs] of [
    [extras, [input, ...layers]],
    [result, inPlace ? layers.filter((path) => !isInputsFile(path)) : [input, ...layers]],
  ]) {
    for (const path of outputs) {
      const identity = splitLayer(path)[1] === undefined && identityOf(path);
      if (identity && inputs.some((each) => identityOf(each) === identity)) {
        throw new NetmendError(
          `${path} is an input, and would be overwritten with something else. Choose another name${LAYERED.test(path ?? '') ? `, or a layer of its own, as in ${path}:NAME` : ''}.`,
        );
      }
    }
  }
}
