// The type of a column: the declared one if it holds every value, or else the narrowest that does.

import type { Column, ColumnType } from '../../geojson/schema.js';
import { own } from '../../properties/values.js';
import { quote } from '../../support/errors.js';
import type { AnyFeature } from '../batches.js';
import { toJSONText } from '../geojson/json-text.js';

/** A name that no one else's data has, and that fits a Shapefile. */
export const ID_COLUMN = 'netmend_id';

export interface FittedColumn extends Column {
  /** The type is a guess from the values. Write such dates and times as text if they would not read back the same. */
  inferred: boolean;
  holdsIds?: boolean;
  /** Where every value is a number: the lowest and the highest, with 0 among them. */
  range?: [low: number | bigint, high: number | bigint];
}

/** What `cellOf` gives. Text, dates, times, binary and json are strings. */
export type Cell = null | boolean | number | bigint | string;

const DATE = /^\d{4}-\d\d-\d\d$/;
const TIME = /^\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d(?::?\d\d)?)?$/;
const TEXT_FORMS: Partial<Record<ColumnType, (text: string) => boolean>> = {
  date: isDate,
  time: (text) => TIME.test(text),
  datetime: (text) => text[10] === 'T' && isDate(text.slice(0, 10)) && TIME.test(text.slice(11)),
  binary: (text) => text.length % 2 === 0 && /^[\da-f]*$/i.test(text),
  decimal: (text) => /^-?\d+(?:\.\d+)?$/.test(text),
};
const INTEGERS: [type: ColumnType, bound: number][] = [
  ['int16', 2 ** 15],
  ['int32', 2 ** 31],
  ['int64', 2 ** 63],
];

export function isDate(text: string): boolean {
  if (!DATE.test(text)) return false;
  // Date.parse takes the 30th of February for a day in March.
  return new Date(text).getUTCDate() === Number(text.slice(8));
}

/** Whether a number is a float32, or the short spelling of one. */
function fitsFloat32(value: number): boolean {
  const single = Math.fround(value);
  return single === value || [6, 7, 8, 9].some((digits) => Number(single.toPrecision(digits)) === value);
}

export class ColumnSurvey {
  /** The values that are not null. */
  count = 0;
  private readonly kinds = new Set<string>();
  private low: number | bigint = 0;
  private high: number | bigint = 0;
  private fractions = false;
  private inexact = false;
  private single = true;
  private longest = 0;
  /** The types that every string so far could be. */
  private forms = Object.keys(TEXT_FORMS) as ColumnType[];

  add(given: unknown): void {
    const value = given instanceof Date ? given.toJSON() : given;
    if (value === null || value === undefined || Number.isNaN(value)) return;
    this.count++;
    if (typeof value === 'string') {
      this.kinds.add('text');
      if (value.length > this.longest) this.longest = value.length;
      if (this.forms.length > 0) this.forms = this.forms.filter((type) => TEXT_FORMS[type]?.(value));
    } else if (typeof value === 'number' || typeof value === 'bigint') {
      this.kinds.add('numbers');
      if (value < this.low) this.low = value;
      if (value > this.high) this.high = value;
      if (typeof value === 'bigint')
        this.inexact ||= BigInt(Math.min(Math.max(Number(value), -1e308), 1e308)) !== value;
      else this.fractions ||= !Number.isSafeInteger(value);
      this.single &&= fitsFloat32(Number(value));
    } else this.kinds.add(typeof value === 'boolean' ? 'booleans' : 'objects');
  }

  private holds(type: ColumnType): boolean {
    const { kinds } = this;
    if (type === 'json' || kinds.size === 0) return true;
    if (type === 'decimal') return !kinds.has('objects') && !kinds.has('booleans') && this.forms.includes(type);
    if (kinds.size > 1) return false;
    if (kinds.has('text')) return type === 'text' || this.forms.includes(type);
    if (!kinds.has('numbers')) return type === 'boolean' && kinds.has('booleans');
    const bound = INTEGERS.find(([name]) => name === type)?.[1];
    if (bound) return !this.fractions && this.low >= -bound && this.high < bound;
    return !this.inexact && (type === 'float64' || (type === 'float32' && this.single));
  }

  fit(name: string, declared: Column | undefined, warn: (message: string) => void): FittedColumn {
    const column = this.fitType(name, declared, warn);
    return [...this.kinds].every((kind) => kind === 'numbers') ? { ...column, range: [this.low, this.high] } : column;
  }

  /** The file wrote a whole number as 2.0. */
  expectFractions(): void {
    this.fractions ||= !this.inexact;
  }

  private fitType(name: string, declared: Column | undefined, warn: (message: string) => void): FittedColumn {
    if (declared && this.holds(declared.type)) {
      const outgrown = declared.type === 'text' && this.longest > (declared.width ?? Infinity);
      return { ...declared, ...(outgrown && { width: this.longest }), inferred: false };
    }
    if (this.count === 0) return { name, type: 'text', inferred: true };
    if (this.kinds.has('objects')) return { name, type: 'json', inferred: true };
    const choices: ColumnType[] = declared?.type.startsWith('float')
      ? ['boolean', 'float64', 'int64', 'text']
      : ['boolean', 'int32', 'int64', 'float64', 'date', 'datetime', 'text'];
    const type = choices.find((each) => this.holds(each));
    if (type) return { name, type, inferred: true };
    const cause = this.kinds.size > 1 ? `mixes ${[...this.kinds].join(' and ')}` : 'has numbers that no one type holds';
    warn(`has ${quote(name)} as text, since that column ${cause}.`);
    return { name, type: 'text', inferred: true };
  }
}

/** The value of a json column's text. Text that is no JSON is itself. */
export function parseJsonCell(text: string, parse: (text: string) => unknown = JSON.parse): unknown {
  if (!/^\s*(?:[[{"\d-]|true|false|null)/.test(text)) return text;
  try {
    return parse(text);
  } catch {
    return text;
  }
}

/** A feature's value in the type of its column. Among lists and objects, plain text keeps no quotes where it needs none. */
export function cellOf(feature: AnyFeature, column: FittedColumn): Cell {
  const given = column.holdsIds ? feature.id : own(feature.properties, column.name);
  const value = given instanceof Date ? given.toJSON() : given;
  if (value === null || value === undefined || Number.isNaN(value)) return null;
  if (column.type === 'json') {
    return typeof value === 'string' && parseJsonCell(value) === value ? value : toJSONText(value);
  }
  if (column.type === 'text') return String(value);
  return typeof value === 'bigint' && column.type.startsWith('float') ? Number(value) : (value as Cell);
}
