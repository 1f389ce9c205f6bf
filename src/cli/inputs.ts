// The files that a command reads.

import { readGeoJSON } from '../files/geojson/read.js';
import type { Flags } from './flags/index.js';
import { checkMemory } from './memory.js';
import type { Terminal } from './terminal.js';

function read(path: string, terminal: Terminal): Promise<unknown> {
  return readGeoJSON(path, {
    warn: (message) => terminal.warn(message),
    progress(message) {
      checkMemory();
      terminal.progress(message);
    },
  });
}

export function readInput(path: string, _flags: Flags, terminal: Terminal): Promise<unknown> {
  return read(path, terminal);
}

/** A file that a flag names, such as a barrier. */
export function readGuide(path: string, _flag: string, _flags: Flags, terminal: Terminal): Promise<unknown> {
  return read(path, terminal);
}
