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

function sameValue(a: unknown, b: unknown): boolean {
  return a === b || (isBlank(a) ? isBlank(b) : equal(a, b));
}

export function agreeOn(names: string[], a: GeoJsonProperties, b: GeoJsonProperties): boolean {
  return names.every((name) => sameValue(own(a, name), own(b, name)));
}

/** The names of the properties that differ, also where one side has no value. */
export function differences(a: GeoJsonProperties, b: GeoJsonProperties): string[] {
  const names: string[] = [];
  if (a === b) return names;
  for (const name in a) if (!sameValue(a[name], own(b, name))) names.push(name);
  for (const name in b) if (!(a && Object.hasOwn(a, name)) && !isBlank(b[name])) names.push(name);
  return names;
}

/** Gives `object` the values of `other` that it lacks. */
export function fillBlanks(object: Record<string, unknown>, other: GeoJsonProperties): void {
  for (const name in other) {
    if (!Object.hasOwn(object, name) || (isBlank(object[name]) && !isBlank(other[name])))
      put(object, name, other[name]);
  }
}
