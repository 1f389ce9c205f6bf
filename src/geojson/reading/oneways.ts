// Which way each line runs, and the words in which its file says so.

import { type Direction, directionOf, type OnewayColumn, osmOneway, wordOf } from '../../properties/oneway.js';
import { isEmpty } from '../../properties/values.js';
import { quote } from '../../support/errors.js';
import { type InputFeature, nameOf } from '../features.js';
import type { Reading } from './options.js';
import { tagValue } from './tags.js';

/** The values of a one-way property by their words, each with the first feature that has it. */
export type Vocabulary = Map<string, { value: unknown; index: number; feature: string }>;

/** More than these are no one-way values. */
const MOST_WORDS = 64;

export function noteWord(vocabulary: Vocabulary, value: unknown, feature: InputFeature, index: number): void {
  // Most values are spelt as their word.
  if (index >= (vocabulary.get(value as string)?.index ?? Infinity) || isEmpty(value)) return;
  const word = wordOf(value);
  const known = vocabulary.get(word);
  if (known ? index < known.index : vocabulary.size < MOST_WORDS || directionOf(value) !== undefined)
    vocabulary.set(word, { value, index, feature: nameOf(feature, index) });
}

export function combineWords(vocabulary: Vocabulary, other: Vocabulary): void {
  for (const [word, use] of other)
    if (!(use.index > (vocabulary.get(word)?.index ?? Infinity))) vocabulary.set(word, use);
}

/** Geofabrik's F is "from the start", and comes with B for both. Without a B it may as well be "false". */
function isAmbiguous(vocabulary: Vocabulary): boolean {
  return vocabulary.size > 0 && [...vocabulary.keys()].every((word) => word === 't' || word === 'f');
}

export function columnOf(name: string, vocabulary: Vocabulary, words?: Reading['onewayValues']): OnewayColumn {
  if (words) return { name, words: words.map(String) };
  if (isAmbiguous(vocabulary)) return { name, ambiguous: true };
  // These words all have -1 for their opposite, so it must be known which of them to turn it back into.
  const forward = ['yes', 'true', '1'].map((word) => vocabulary.get(word)?.value).find((value) => value !== undefined);
  return forward === undefined || forward === 'yes' ? { name } : { name, forward: forward as OnewayColumn['forward'] };
}

export function wordWarning(vocabulary: Vocabulary, column?: OnewayColumn): string | undefined {
  if (column?.ambiguous) {
    return `The one-way property ${quote(column.name)} is ambiguous: it has only T and F, which may mean true and false, or to and from. Its lines are read as two-way. Give \`onewayValues\`: T for true and false, or F and T for from and to.`;
  }
  if (column?.words) {
    const isUsed = column.words.some((word) => vocabulary.has(wordOf(word)));
    return isUsed ? undefined : `No line has one of the \`onewayValues\` in ${quote(column.name)}, so all are two-way.`;
  }
  const unknown = [...vocabulary.values()].filter(({ value }) => directionOf(value) === undefined);
  if (unknown.length === 0) return undefined;
  const examples = unknown
    .sort((a, b) => a.index - b.index)
    .slice(0, 5)
    .map(({ value, feature }) => `${quote(typeof value === 'object' ? value : String(value).trim())} in ${feature}`);
  return `Lines with a one-way value other than yes, no or -1 are read as two-way: ${examples.join(', ')}.`;
}

export class DirectionReader {
  /** What the user's function returned. A property's values are known beforehand, from the survey. */
  readonly returned: Vocabulary = new Map();
  private readonly reading: Reading;
  private readonly column: OnewayColumn | undefined;

  constructor(reading: Reading, columns: OnewayColumn[]) {
    this.reading = reading;
    this.column = columns.find(({ name }) => name === reading.oneway);
  }

  read(feature: InputFeature, index: number): Direction {
    const { oneway = false, impliedOneways } = this.reading;
    if (typeof oneway === 'boolean') return oneway ? 1 : 0;
    const value = tagValue(oneway, feature);
    if (typeof oneway === 'function') noteWord(this.returned, value, feature, index);
    if (impliedOneways && isEmpty(value)) return osmOneway(feature.properties ?? {}) ? 1 : 0;
    return directionOf(value, this.column) ?? 0;
  }
}
