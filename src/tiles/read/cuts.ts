// Guesses where a GeoJSON file can be cut between two features, without parsing it. Whoever parses the pieces finds out
// whether the guesses were right.

import { readSync } from 'node:fs';
import { startsAsJSON } from '../../files/input/open.js';

const MIB = 2 ** 20;
const WINDOW = MIB / 4;
const LEAST_PIECE = MIB / 4;
const MOST_PIECE = 48 * MIB;
const PIECES = 64;
const RECORD_SEPARATOR = 0x1e;

/** The end of an object, a separator, and a start that other objects seldom have. */
const BETWEEN_FEATURES =
  // biome-ignore lint/suspicious/noControlCharactersInRegex: the separator of RFC 8142 is a control character
  /\}(\s{0,99},\s{0,99}|[\s\x1e]{1,99})(?=\{\s*(?:"id"\s*:[^,{]{1,99},\s*)?(?:"type"\s*:\s*"Feature"|"geometry"\s*:))/g;

/** The bytes between two features. */
export interface Cut {
  start: number;
  end: number;
  /** A sequence has none. */
  hasComma: boolean;
}

/** Fills the buffer as far as the file goes. */
export function readAt(descriptor: number, buffer: Buffer, position: number): Buffer {
  let filled = 0;
  for (let count = 1; count > 0 && filled < buffer.length; filled += count)
    count = readSync(descriptor, buffer, filled, buffer.length - filled, position + filled);
  return buffer.subarray(0, filled);
}

function* cutsIn(window: Buffer, position: number): Generator<Cut, undefined> {
  for (const { index, 1: separator } of window.toString('latin1').matchAll(BETWEEN_FEATURES)) {
    const start = position + index + 1;
    yield { start, end: start + separator.length, hasComma: separator.includes(',') };
  }
}

/** The first follows the first feature, and the last precedes the last. None, where the file is not one to cut. */
export function findCuts(descriptor: number, size: number): Cut[] {
  const buffer = Buffer.allocUnsafe(WINDOW);
  const cutsAt = (position: number) => cutsIn(readAt(descriptor, buffer, position), position);
  const piece = Math.ceil(Math.min(Math.max(size / PIECES, LEAST_PIECE), MOST_PIECE));
  const head = readAt(descriptor, buffer, 0);
  if (size < 2 * piece || !startsAsJSON(head.subarray(Number(head[0] === RECORD_SEPARATOR)))) return [];
  const first = cutsAt(0).next().value;
  const last = [...cutsAt(size - WINDOW)].at(-1);
  if (!first || !last) return [];
  const cuts = [first];
  for (let position = piece; position < last.start; position += piece) {
    const cut = cutsAt(position).next().value;
    if (cut && cut.start > cuts[cuts.length - 1].end && cut.end < last.start) cuts.push(cut);
  }
  cuts.push(last);
  const isFit = (cut: Cut, n: number): boolean =>
    cut.hasComma === first.hasComma && (n === 0 || cut.start - cuts[n - 1].end < 4 * MOST_PIECE);
  return cuts.every(isFit) ? cuts : [];
}
