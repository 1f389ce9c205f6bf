// The evidence from which roles are recognised: some lines, and the places where their ends meet.

import type { Position } from 'geojson';
import type { Space } from '../../geometry/space.js';
import type { Properties } from '../values.js';

export interface SampledLine {
  properties: Properties;
  parts: Position[][];
}

export interface SampledEnd {
  line: SampledLine;
  atStart: boolean;
}

export interface Sample {
  space: Space;
  lines: SampledLine[];
  /** All the ends at each sampled place that has several. */
  meetings: SampledEnd[][];
  /** The values of each property that are not blank. */
  columns: Map<string, unknown[]>;
  /** The names of the properties that may be given a role, in a fixed order. */
  names: string[];
}

/** Real data has errors. This share of the evidence must bear a role out. */
export const NEARLY_ALL = 0.9;

/** The sample is in no order, so its first cases stand for all, and this many tell 95% from 90%. */
export const MOST_CASES = 400;

/** `FromNode`, `FROM_NODE` and `from node` are one name. */
export function plainName(name: string): string {
  return name.toLowerCase().replace(/[^a-z0-9\u00c0-\uffff]/g, '');
}

export function valuesOf({ columns }: Sample, name: string): unknown[] {
  return columns.get(name) ?? [];
}

export function distinctShare(values: unknown[]): number {
  return new Set(values).size / values.length;
}

export function median(numbers: number[]): number {
  return numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
}

/** How many of the values differ from the commonest. */
export function dissent(values: unknown[]): number {
  const counts = new Map<unknown, number>();
  let most = 0;
  for (const value of values) {
    counts.set(value, (counts.get(value) ?? 0) + 1);
    most = Math.max(most, counts.get(value) as number);
  }
  return values.length - most;
}

/** The pairs of names that differ only in a pair of words at their front or their back, and whose rest fits `stem`. */
export function pairsAmong(names: string[], words: string, stem: RegExp): [string, string][] {
  const byPlain = new Map(names.map((name) => [plainName(name), name]));
  const plains = [...byPlain.keys()];
  const pairs = new Map<string, string>();
  for (const [first, second] of words.split(/\s+/).map((pair) => pair.split('/'))) {
    for (const plain of plains.filter((each) => each.startsWith(first) || each.endsWith(first))) {
      const name = byPlain.get(plain) as string;
      const [front, back] = [plain.slice(0, -first.length), plain.slice(first.length)];
      const other =
        (plain.startsWith(first) && stem.test(back) && byPlain.get(second + back)) ||
        (plain.endsWith(first) && stem.test(front) && byPlain.get(front + second));
      if (other && !pairs.has(name)) pairs.set(name, other);
    }
  }
  return [...pairs];
}
