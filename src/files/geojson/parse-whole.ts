// The ordinary case: one call of JSON.parse, and a look at the result to see that nothing was lost.

import { MAX_DEPTH } from '../input/limits.js';

const SAMPLES = 8;
const SAMPLE_LENGTH = 2048;

/** JSON.parse spends 50 bytes on each open bracket. A few samples spare it the files that hold little else. */
function looksDeep(text: string): boolean {
  for (let i = 0; i < SAMPLES; i++) {
    const start = Math.floor((i * text.length) / SAMPLES);
    const sample = text.slice(start, start + SAMPLE_LENGTH);
    if (sample.split(/[[{]/).length - sample.split(/[\]}]/).length > MAX_DEPTH) return true;
  }
  return false;
}

/** Most of a file is such lists. A loop of their own sees one kind of array, and so need not box their numbers. */
function isListOfPositions(list: unknown): boolean {
  if (!Array.isArray(list)) return false;
  for (let i = 0; i < list.length; i++) {
    const position: unknown = list[i];
    if (!Array.isArray(position)) return false;
    for (let j = 0; j < position.length; j++) if (typeof position[j] !== 'number') return false;
  }
  return true;
}

/** False for a value that nests too deeply, or holds a number that JSON.parse may have rounded. */
function isOrdinary(value: unknown, depth: number, inProperties: boolean): boolean {
  if (typeof value === 'number') return Math.abs(value) <= Number.MAX_SAFE_INTEGER;
  if (typeof value !== 'object' || value === null) return true;
  if (depth === MAX_DEPTH) return false;
  if (Array.isArray(value)) {
    for (let i = 0; i < value.length; i++) if (!isOrdinary(value[i], depth + 1, inProperties)) return false;
    return true;
  }
  const object = value as Record<string, unknown>;
  const isLine = !inProperties && depth + 3 <= MAX_DEPTH && object.type === 'LineString';
  for (const key in object) {
    const member = object[key];
    if (typeof member === 'string' || (isLine && key === 'coordinates' && isListOfPositions(member))) continue;
    if (!isOrdinary(member, depth + 1, inProperties || key === 'properties')) return false;
  }
  return true;
}

/** The document, or undefined where it takes the streaming parser to read the text or to say what is wrong with it. */
export function parseWhole(text: string): unknown {
  if (looksDeep(text)) return undefined;
  let document: unknown;
  try {
    document = JSON.parse(text);
  } catch {
    return undefined;
  }
  return isOrdinary(document, 0, false) ? document : undefined;
}
