// The words in which data says which way a line may be travelled.

import { isEmpty, numberIn, own, type Properties } from './values.js';

/** 1 runs as drawn, -1 against the drawing, 0 both ways. */
export type Direction = 1 | -1 | 0;

/** Each row is one source's words for forward, backward and both ways. */
const VOCABULARIES = [
  ['yes', '-1', 'no'],
  ['true', '-1', 'false'],
  ['1', '-1', '0'],
  ['yes', 'reverse', 'no'],
  // Geofabrik and HERE
  ['F', 'T', 'B'],
  // Esri
  ['FT', 'TF', ''],
  // Ordnance Survey
  ['inDirection', 'inOppositeDirection', 'bothDirections'],
  ['in direction', 'in opposite direction', 'both directions'],
];

const WORDS = new Map<string, { direction: Direction; row: string[] }>();
for (const row of VOCABULARIES.toReversed())
  row.forEach((word, n) => void WORDS.set(word.toLowerCase(), { direction: ([1, -1, 0] as const)[n], row }));
for (const word of ['reversible', 'alternating']) WORDS.set(word, { direction: 0, row: VOCABULARIES[0] });

export function wordOf(value: unknown): string {
  if (isEmpty(value)) return '';
  return typeof value === 'object' ? '?' : String(value).trim().toLowerCase().replace(/\.0$/, '');
}

/** A property that holds one-way values, and how it spells them. */
export interface OnewayColumn {
  name: string;
  /** Its own word for "as drawn", which is the opposite of -1. */
  forward?: string | number | boolean;
  /** The user's words for forward and, if there is one, backward. Any other value but -1 is two-way. */
  words?: string[];
  /** It has only T and F, which may be true and false, or to and from. */
  ambiguous?: true;
}

/** Undefined for a value that is no known word. */
export function directionOf(value: unknown, column?: OnewayColumn): Direction | undefined {
  if (column?.ambiguous) return 0;
  const word = wordOf(value);
  if (!column?.words) return WORDS.get(word)?.direction;
  const [forward, backward = '-1'] = column.words;
  return word === wordOf(forward) ? 1 : word === wordOf(backward) ? -1 : 0;
}

/** A one-way value as its column would write it for another direction. */
export function respelt(value: unknown, direction: Direction, column?: OnewayColumn): unknown {
  const known = directionOf(value, column);
  if (known === undefined || known === direction || column?.ambiguous) return value;
  if (column?.words) {
    const word = direction === 0 ? null : (column.words[direction === 1 ? 0 : 1] ?? '-1');
    return typeof value === 'number' && !Number.isNaN(numberIn(word)) ? numberIn(word) : word;
  }
  const model = wordOf(value) === '-1' && column?.forward !== undefined ? column.forward : value;
  if (typeof model === 'boolean') return direction === -1 ? -1 : direction === 1;
  if (typeof model !== 'string') return direction;
  const word = (WORDS.get(wordOf(model))?.row ?? VOCABULARIES[0])[direction === 1 ? 0 : direction === -1 ? 1 : 2];
  if (direction === 1 && model !== value) return model;
  return model === wordOf(model) && word.length <= 2 ? word.toLowerCase() : word;
}

export function oppositeWay(value: unknown, column?: OnewayColumn): unknown {
  const direction = directionOf(value, column);
  return direction ? respelt(value, -direction as Direction, column) : value;
}

/** The tags from which OpenStreetMap's directions are read. */
export const OSM_ONEWAY_TAGS = ['oneway', 'junction', 'highway'];

/** The `oneway` tag, or what a motorway and a roundabout imply without it. */
export function osmOneway(tags: Properties): unknown {
  const given = own(tags, 'oneway');
  if (!isEmpty(given)) return given;
  const junction = own(tags, 'junction');
  return own(tags, 'highway') === 'motorway' || junction === 'roundabout' || junction === 'circular';
}
