// What the stored values of a leaf column mean, both ways. Parquet says so twice, in a logical type and in an older
// converted type, and a file may have either.

import type { SchemaElement } from 'hyparquet';
import type { Column } from '../../geojson/schema.js';
import { toJSONText } from '../geojson/json-text.js';
import { dateText, daysOf, PLACES, timestampText, timestampTicks, timeText, timeTicks } from './times.js';

export type Stored = boolean | number | bigint | Uint8Array;

export interface LeafType extends Pick<Column, 'type' | 'width' | 'scale'> {
  /** JSON is given as its text. */
  read(stored: Stored): unknown;
  /** Undefined for a value that this type cannot hold. Text is given as a string. */
  write(value: unknown): Stored | string | undefined;
}

const JULIAN_DAY_OF_1970 = 2_440_588n;
const DAY_NANOSECONDS = 86_400_000_000_000n;
const MAX_DECIMAL_DIGITS = 1000;
const utf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

const same = (stored: Stored): unknown => stored;
const hex = (stored: Stored): string => Buffer.from(stored as Uint8Array).toString('hex');
const ofText =
  (write: (text: string) => Stored | string | undefined): LeafType['write'] =>
  (value) =>
    typeof value === 'string' ? write(value) : undefined;

export function readText(stored: Stored): string {
  try {
    return utf8.decode(stored as Uint8Array);
  } catch {
    throw new Error('its text is not UTF-8');
  }
}

function integer(physical: 32 | 64, bits: number, signed: boolean): LeafType {
  const [low, high] = signed ? [-(2 ** (bits - 1)), 2 ** (bits - 1)] : [0, 2 ** bits];
  return {
    type: high <= 2 ** 15 ? 'int16' : high <= 2 ** 31 ? 'int32' : 'int64',
    read(stored) {
      if (typeof stored === 'number') return signed ? stored : stored >>> 0;
      const value = signed ? stored : BigInt.asUintN(64, stored as bigint);
      const number = Number(value);
      return Number.isSafeInteger(number) ? number : value;
    },
    write(value) {
      if (typeof value !== 'bigint' && !Number.isInteger(value)) return undefined;
      const whole = value as number | bigint;
      if (whole < low || whole >= high) return undefined;
      return physical === 32 ? Number(whole) | 0 : BigInt.asIntN(64, BigInt(whole));
    },
  };
}

function decimal({ type, type_length: length = 16 }: SchemaElement, width: number, scale: number): LeafType {
  if (!(scale >= 0 && scale <= width && width <= MAX_DECIMAL_DIGITS)) throw new Error('a decimal type is impossible');
  return {
    type: 'decimal',
    width,
    scale,
    read(stored) {
      if (stored instanceof Uint8Array && stored.length > MAX_DECIMAL_DIGITS) throw new Error('a decimal is too long');
      const units =
        stored instanceof Uint8Array ? BigInt.asIntN(8 * stored.length, BigInt(`0x0${hex(stored)}`)) : BigInt(stored);
      const digits = String(units < 0 ? -units : units).padStart(scale + 1, '0');
      const point = digits.length - scale;
      const text = `${units < 0 ? '-' : ''}${digits.slice(0, point)}${scale > 0 ? '.' : ''}${digits.slice(point)}`;
      return unitsOf(Number(text), scale) === units && Math.abs(Number(text)) <= Number.MAX_SAFE_INTEGER
        ? Number(text)
        : text;
    },
    write(value) {
      const units = unitsOf(value, scale);
      if (units === undefined || String(units).replace('-', '').length > width) return undefined;
      if (type === 'INT32' || type === 'INT64') return type === 'INT32' ? Number(units) : units;
      return Buffer.from(
        BigInt.asUintN(8 * length, units)
          .toString(16)
          .padStart(2 * length, '0'),
        'hex',
      );
    },
  };
}

/** The value as a whole number of 10^-scale, going by its shortest digits. */
function unitsOf(value: unknown, scale: number): bigint | undefined {
  const [, whole, fraction = '', exponent = 0] = /^(-?\d+)(?:\.(\d+))?(?:e([-+]\d{1,3}))?$/.exec(String(value)) ?? [];
  if (whole === undefined || typeof value === 'object') return undefined;
  const shift = scale + Number(exponent) - fraction.length;
  const [units, factor] = [BigInt(whole + fraction), 10n ** BigInt(Math.abs(shift))];
  return shift >= 0 ? units * factor : units % factor === 0n ? units / factor : undefined;
}

/** 0.1 was stored, not 0.10000000149011612. */
function shortestSingle(stored: Stored): number {
  for (let digits = 6; digits < 9; digits++) {
    const short = Number((stored as number).toPrecision(digits));
    if (Math.fround(short) === stored) return short;
  }
  return Number((stored as number).toPrecision(9));
}

function half(stored: Stored): number {
  const [low, high] = stored as Uint8Array;
  const [exponent, fraction] = [(high >> 2) & 31, (((high & 3) << 8) | low) / 1024];
  const size =
    exponent === 31
      ? fraction
        ? NaN
        : Infinity
      : exponent
        ? (1 + fraction) * 2 ** (exponent - 15)
        : fraction * 2 ** -14;
  return high & 128 ? -size : size;
}

const TEXT: LeafType = { type: 'text', read: readText, write: ofText((text) => text) };
const JSON_TEXT: LeafType = { type: 'json', read: readText, write: toJSONText };
const DATE: LeafType = { type: 'date', read: (days) => dateText(days as number), write: ofText(daysOf) };
const UUID: LeafType = {
  type: 'text',
  read: (stored) => hex(stored).replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-'),
  write: ofText((text) =>
    /^[\da-f]{8}(?:-[\da-f]{4}){4}[\da-f]{8}$/.test(text) ? Buffer.from(text.replaceAll('-', ''), 'hex') : undefined,
  ),
};
/** Spark's timestamp: a Julian day, and nanoseconds within it. It is read, and written as today's. */
const INT96: LeafType = {
  type: 'datetime',
  read(stored) {
    const days = ((stored as bigint) >> 64n) - JULIAN_DAY_OF_1970;
    return timestampText(days * DAY_NANOSECONDS + BigInt.asUintN(64, stored as bigint), PLACES.NANOS, false);
  },
  write: () => undefined,
};

function time(places: number): LeafType {
  return {
    type: 'time',
    read: (ticks) => timeText(Number(ticks), places),
    write: ofText((text) => {
      const ticks = timeTicks(text, places, false);
      return ticks !== undefined && places === PLACES.MILLIS ? Number(ticks) : ticks;
    }),
  };
}

function timestamp(places: number, utc: boolean): LeafType {
  return {
    type: 'datetime',
    read: (ticks) => timestampText(ticks as bigint, places, utc),
    write: ofText((text) => timestampTicks(text, places, utc)),
  };
}

function ofIntegers(element: SchemaElement, physical: 32 | 64): LeafType {
  const { logical_type: logical, converted_type: converted = '' } = element;
  if (logical?.type === 'DATE' || converted === 'DATE') return DATE;
  if (logical?.type === 'TIME') return time(PLACES[logical.unit]);
  if (logical?.type === 'TIMESTAMP') return timestamp(PLACES[logical.unit], logical.isAdjustedToUTC);
  if (logical?.type === 'INTEGER') return integer(physical, logical.bitWidth, logical.isSigned);
  const [kind, size] = converted.split('_');
  if (kind === 'TIME') return time(PLACES[size as keyof typeof PLACES]);
  if (kind === 'TIMESTAMP') return timestamp(PLACES[size as keyof typeof PLACES], true);
  return integer(physical, Number(size) || physical, kind !== 'UINT');
}

function ofBytes({
  logical_type: logical,
  converted_type: converted,
  type_length: length,
  type,
}: SchemaElement): LeafType {
  const kind = logical?.type ?? converted;
  if (kind === 'STRING' || kind === 'UTF8' || kind === 'ENUM') return TEXT;
  if (kind === 'JSON') return JSON_TEXT;
  if (kind === 'UUID') return UUID;
  if (kind === 'FLOAT16') return { type: 'float32', read: half, write: () => undefined };
  const write = (text: string): Stored | undefined => {
    const bytes = Buffer.from(text, 'hex');
    return 2 * bytes.length === text.length && (type === 'BYTE_ARRAY' || bytes.length === length) ? bytes : undefined;
  };
  return { type: 'binary', read: hex, write: ofText(write) };
}

export function leafTypeOf(element: SchemaElement): LeafType {
  const { type, logical_type: logical, converted_type: converted, precision = 0, scale = 0 } = element;
  if (logical?.type === 'DECIMAL') return decimal(element, logical.precision, logical.scale);
  if (converted === 'DECIMAL') return decimal(element, precision, scale);
  switch (type) {
    case 'BOOLEAN':
      return { type: 'boolean', read: same, write: (value) => (typeof value === 'boolean' ? value : undefined) };
    case 'INT32':
      return ofIntegers(element, 32);
    case 'INT64':
      return ofIntegers(element, 64);
    case 'INT96':
      return INT96;
    case 'FLOAT': {
      const holds = (value: number): boolean =>
        Math.fround(value) === value || Object.is(shortestSingle(Math.fround(value)), value);
      return {
        type: 'float32',
        read: shortestSingle,
        write: (value) => (typeof value === 'number' && holds(value) ? value : undefined),
      };
    }
    case 'DOUBLE':
      return { type: 'float64', read: same, write: (value) => (typeof value === 'number' ? value : undefined) };
    case 'BYTE_ARRAY':
    case 'FIXED_LEN_BYTE_ARRAY':
      return ofBytes(element);
    default:
      throw new Error('a column has no type');
  }
}
