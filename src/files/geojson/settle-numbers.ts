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

export class NumberSettler {
  private count = 0;
  private firstKey: string | undefined;
  private sawLiterals = false;

  /** Edits the records in place. Without literals there is no bigint. */
  settle(records: unknown[], sawLiterals: boolean): void {
    this.sawLiterals = sawLiterals;
    this.visit({ records }, 'records', '', false);
  }

  private visit(container: Container, key: string | number, name: string, inProperties: boolean): void {
    const value = container[key];
    if (typeof value === 'number' && !Number.isFinite(value)) {
      container[key] = null;
      this.firstKey ??= name;
      this.count++;
    } else if (Array.isArray(value)) {
      if (key !== 'coordinates' || inProperties) {
        for (let i = 0; i < value.length; i++) this.visit(value as unknown as Container, i, name, inProperties);
      } else if (this.sawLiterals) toDoubles(value);
    } else if (typeof value === 'object' && value !== null) {
      for (const member in value) this.visit(value as Container, member, member, inProperties || key === 'properties');
    }
  }

  /** If a value became null. */
  warning(): string | undefined {
    if (this.count === 0) return undefined;
    const values = this.count === 1 ? '1 value that is' : `${this.count} values that are`;
    return `has ${values} NaN or infinite, first in ${quote(this.firstKey)}. JSON has no such numbers, so null stands in.`;
  }
}
