// How the values of one property are combined when the pieces of a chain become one line.

import { originOf } from '../../network/merge.js';
import type { Edge } from '../../network/types.js';
import { isBlank, own } from '../../properties/values.js';
import { NetmendError, quote } from '../../support/errors.js';
import { isObject, type Rule } from '../../support/options.js';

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

/** OpenStreetMap writes its numbers as text. */
function isNumeric(value: unknown): boolean {
  if (typeof value === 'string') return value.trim() !== '' && Number.isFinite(Number(value));
  return typeof value === 'number' || typeof value === 'bigint';
}

/** Refuses arithmetic on what is no number, while nothing has been changed yet. */
export function checkAggregate(edges: Edge[], aggregate: Aggregate): void {
  for (const [name, how] of Object.entries(aggregate)) {
    if (typeof how === 'function' || how === 'list' || how === 'first') continue;
    for (const { attributes } of edges) {
      const value = own(attributes.properties, name);
      if (isBlank(value) || isNumeric(value)) continue;
      throw new NetmendError(
        `\`aggregate\` cannot take the ${how} of ${quote(name)}: feature ${originOf(attributes)} has ${quote(value)}, which is no number.`,
      );
    }
  }
}

/** The combined value, or undefined when no piece has one. */
export function aggregateOver(pieces: Edge[], name: string, how: Aggregator): unknown {
  const values: unknown[] = [];
  const lengths: number[] = [];
  const places = new Map<number, number>();
  for (const { attributes } of pieces) {
    const value = own(attributes.properties, name);
    if (isBlank(value)) continue;
    // The pieces of one feature each carry its whole value, which must count once.
    const place = places.get(originOf(attributes));
    if (place !== undefined && values[place] === value) {
      lengths[place] += attributes.length;
      continue;
    }
    places.set(originOf(attributes), values.length);
    const listedBefore = how === 'list' && attributes.sources.length > 1 && Array.isArray(value);
    for (const each of listedBefore ? value : [value]) {
      values.push(each);
      lengths.push(attributes.length);
    }
  }
  return values.length === 0 ? undefined : (typeof how === 'function' ? how : NAMED[how])(values, lengths);
}
