// The files that a command reads.

import type { LayerKind, ReadOptions } from '../files/format.js';
import { readDocument } from '../files/read-features.js';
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
  return readDocument(path, inputOptions(flags, terminal));
}

/** A file that a flag names, such as a barrier. */
export function readGuide(path: string, flag: string, _flags: Flags, terminal: Terminal): Promise<unknown> {
  return readDocument(path, { prefer: GUIDE_KINDS[flag] ?? ['polygons', 'lines'], ...listeners(terminal) });
}
