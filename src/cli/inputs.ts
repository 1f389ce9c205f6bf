// The files that a command reads.

import type { ReadOptions } from '../files/format.js';
import { formatNamed } from '../files/formats.js';
import { type LayerKind, splitLayer } from '../files/layers.js';
import { readDocument } from '../files/read-features.js';
import { NetmendError } from '../support/errors.js';
import type { Flags } from './flags/index.js';
import { checkMemory } from './memory.js';
import type { Terminal } from './terminal.js';

/** The layer that a flag takes from a file that has several. Any other flag takes polygons, or else lines. */
const GUIDE_KINDS: Record<string, LayerKind[]> = {
  points: ['points'],
  outlets: ['points'],
  keep: ['points'],
  target: ['lines', 'polygons'],
};

function listeners(terminal: Terminal): ReadOptions {
  return {
    onWarning: (message) => terminal.warn(message),
    onProgress(message) {
      checkMemory();
      terminal.progress(message);
    },
  };
}

export function inputOptions({ layer, encoding, ways }: Flags, terminal: Terminal): ReadOptions {
  return { layer, encoding, ways: ways?.flatMap((text) => text.split(',')), ...listeners(terminal) };
}

export function readInput(path: string, flags: Flags, terminal: Terminal): Promise<unknown> {
  const writesColumns = [flags.output, flags.dropped].some((each) => formatNamed(splitLayer(each)[0]));
  return readDocument(path, inputOptions(flags, terminal), writesColumns);
}

/**
 * A file that a flag names, such as a barrier. `--layer` is the input's. So is `--encoding`, unless this file has text
 * that cannot be read without it.
 */
export async function readGuide(path: string, flag: string, flags: Flags, terminal: Terminal): Promise<unknown> {
  const { encoding, layer: _, ...options } = inputOptions(flags, terminal);
  options.prefer = GUIDE_KINDS[flag] ?? ['polygons', 'lines'];
  const wantsEncoding = (message: string): boolean =>
    encoding !== undefined && path !== '-' && message.includes('`encoding`');
  const warnings: string[] = [];
  try {
    const document = await readDocument(path, { ...options, onWarning: (message) => warnings.push(message) });
    if (!warnings.some(wantsEncoding)) {
      for (const message of warnings) terminal.warn(message);
      return document;
    }
  } catch (error) {
    if (!(error instanceof NetmendError)) throw error;
    if (!wantsEncoding(error.message))
      throw new NetmendError(error.message.replace('with `layer`', () => `as in --${flag} ${path}:NAME`));
  }
  return readDocument(path, { ...options, encoding });
}
