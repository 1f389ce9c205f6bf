// Users' properties may have any name, "__proto__" and "constructor" included, so they are read and written here.

import type { GeoJsonProperties } from 'geojson';

export function own(properties: GeoJsonProperties | undefined, name: string): unknown {
  return properties && Object.hasOwn(properties, name) ? properties[name] : undefined;
}

export function put(object: Record<string, unknown>, name: string, value: unknown): void {
  if (name !== '__proto__') object[name] = value;
  else Object.defineProperty(object, name, { value, enumerable: true, writable: true, configurable: true });
}

/** Null, a missing value and NaN, which is how pandas writes one, all say nothing. */
export function isBlank(value: unknown): boolean {
  return value === undefined || value === null || Number.isNaN(value);
}

function equal(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return Object.is(a, b);
  if (a instanceof Date || b instanceof Date) return a instanceof Date && b instanceof Date && +a === +b;
  const entries = Object.entries(a);
  if (Array.isArray(a) !== Array.isArray(b) || entries.length !== Object.keys(b).length) return false;
  return entries.every(([name, value]) => equal(value, own(b, name)));
}

export function sameValue(a: unknown, b: unknown): boolean {
  return a === b || (isBlank(a) ? isBlank(b) : equal(a, b));
}

/** Gives `object` the values of `other` that it lacks. */
export function fillBlanks(object: Record<string, unknown>, other: GeoJsonProperties, lacks = isBlank): void {
  for (const name in other) {
    if (!Object.hasOwn(object, name) || (lacks(object[name]) && !lacks(other[name]))) put(object, name, other[name]);
  }
}

/** Tables without nulls, such as a Shapefile's, write no value as empty text or a space. */
export function isEmpty(value: unknown): boolean {
  return typeof value === 'string' ? value.trim() === '' : isBlank(value);
}

/** NaN for what is no number. OpenStreetMap and CSV write their numbers as text. */
export function numberIn(value: unknown): number {
  if (typeof value === 'number') return Number.isFinite(value) ? value : Number.NaN;
  if (typeof value === 'bigint') return Number(value);
  return typeof value === 'string' && value.trim() !== '' ? numberIn(Number(value)) : Number.NaN;
}

/** A computed number stays text in a column of text. */
export function writtenLike(model: unknown, value: number): number | string {
  return typeof model === 'string' ? String(value) : value;
}

export type Properties = NonNullable<GeoJsonProperties>;

/** What the rules need to know of a line. */
export interface Piece {
  properties: GeoJsonProperties;
  length: number;
}
