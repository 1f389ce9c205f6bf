// How the values of one property are combined when the pieces of a chain become one line.

import { NetmendError, quote } from '../support/errors.js';
import { isObject, type Rule } from '../support/options.js';
import { isBlank, isEmpty, numberIn, own, type Piece } from './values.js';

/** A function gets the values that are not null, in order along the line, and the lengths of their pieces. */
export type Aggregator =
  | 'sum'
  | 'list'
  | 'min'
  | 'max'
  | 'mean'
  | 'first'
  // biome-ignore lint/suspicious/noExplicitAny: the values are the user's, typed as GeoJSON types them
  | ((values: any[], lengths: number[]) => unknown);

export type Aggregate = Record<string, Aggregator>;

const total = (values: unknown[]): number => values.reduce<number>((sum, value) => sum + Number(value), 0);

const NAMED: Record<Extract<Aggregator, string>, (values: unknown[], lengths: number[]) => unknown> = {
  sum: total,
  list: (values) => values,
  min: (values) => values.reduce((least, value) => (Number(value) < Number(least) ? value : least)),
  max: (values) => values.reduce((most, value) => (Number(value) > Number(most) ? value : most)),
  mean: (values, lengths) => total(values.map((value, i) => Number(value) * lengths[i])) / total(lengths),
  first: (values) => values[0],
};

export const anAggregate: Rule = {
  expected: `an object that maps each property to ${Object.keys(NAMED).join(', ')} or a function`,
  accepts: (value) =>
    isObject(value) &&
    Object.values(value).every((how) => typeof how === 'function' || Object.hasOwn(NAMED, how as string)),
};

export interface SourcedPiece extends Piece {
  /** The input feature that it stands for. */
  origin: number;
  /** It is several features already. */
  merged: boolean;
}

export function isArithmetic(how: Aggregator): boolean {
  return typeof how === 'string' && how !== 'list' && how !== 'first';
}

/** Refuses arithmetic on what is no number. */
export function checkOperand(name: string, how: Aggregator, value: unknown, origin: number): void {
  if (isEmpty(value) || !Number.isNaN(numberIn(value))) return;
  throw new NetmendError(
    `\`aggregate\` cannot take the ${how} of ${quote(name)}: feature ${origin} has ${quote(value)}, which is no number.`,
  );
}

/** The combined value, or undefined when no piece has one. `divided` says that splits have shared the value out. */
export function aggregateOver(pieces: SourcedPiece[], name: string, how: Aggregator, divided: boolean): unknown {
  const values: unknown[] = [];
  const lengths: number[] = [];
  const places = new Map<number, number>();
  const lacks = isArithmetic(how) ? isEmpty : isBlank;
  for (const { properties, length, origin, merged } of pieces) {
    const value = own(properties, name);
    if (lacks(value)) continue;
    // Otherwise the pieces of one feature each carry its whole value, which must count once.
    const place = divided ? undefined : places.get(origin);
    if (place !== undefined && values[place] === value) {
      lengths[place] += length;
      continue;
    }
    places.set(origin, values.length);
    for (const each of how === 'list' && merged && Array.isArray(value) ? value : [value]) {
      values.push(each);
      lengths.push(length);
    }
  }
  return values.length === 0 ? undefined : (typeof how === 'function' ? how : NAMED[how])(values, lengths);
}
