// Decides what the numbers that JSON.parse cannot take become. Coordinates are doubles, finite or not, so that the
// check of the geometry can name the feature. Elsewhere integers stay exact, and NaN and Infinity become null.

import { quote } from '../../support/errors.js';

type Container = Record<string | number, unknown>;

function toDoubles(array: unknown[]): void {
  for (let i = 0; i < array.length; i++) {
    const item = array[i];
    if (typeof item === 'bigint') array[i] = Number(item);
    else if (Array.isArray(item)) toDoubles(item);
  }
}

/** Edits the records in place, and returns a warning if a value became null. Without literals there is no bigint. */
export function settleNumbers(records: unknown[], sawLiterals: boolean): string | undefined {
  let count = 0;
  let firstKey: string | undefined;

  function visit(container: Container, key: string | number, name: string, inProperties: boolean): void {
    const value = container[key];
    if (typeof value === 'number' && !Number.isFinite(value)) {
      container[key] = null;
      firstKey ??= name;
      count++;
    } else if (Array.isArray(value)) {
      if (key !== 'coordinates' || inProperties) {
        for (let i = 0; i < value.length; i++) visit(value as unknown as Container, i, name, inProperties);
      } else if (sawLiterals) toDoubles(value);
    } else if (typeof value === 'object' && value !== null) {
      for (const member in value) visit(value as Container, member, member, inProperties || key === 'properties');
    }
  }

  visit({ records }, 'records', '', false);
  if (count === 0) return undefined;
  const values = count === 1 ? '1 value that is' : `${count} values that are`;
  return `has ${values} NaN or infinite, first in ${quote(firstKey)}. JSON has no such numbers, so null stands in.`;
}
