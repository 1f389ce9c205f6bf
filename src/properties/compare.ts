// Whether pieces say the same. They are compared after they are turned.

import type { GeoJsonProperties } from 'geojson';
import type { Rule } from '../support/options.js';
import type { Semantics } from './meaning.js';
import { directionOf } from './oneway.js';
import { isBlank, isEmpty, own, sameValue } from './values.js';

/** Names of properties, or `true` for all that say something about the line. A list may hold both. */
export type SplitOn = boolean | string | readonly (string | true)[];

export const aSplitOn: Rule = {
  expected: 'a name or a list of names, or true',
  accepts: (value) => value === false || [value].flat().every((name) => name === true || typeof name === 'string'),
};

export function namedIn(splitOn: SplitOn | undefined): string[] {
  return [splitOn].flat().filter((name) => typeof name === 'string');
}

/** What keeps two pieces apart. */
export interface Stops {
  names: string[];
  /** Beside those: every property, or those that matter to a route. */
  others?: 'all' | 'route';
  /** But not these, for which the user has said how to combine them. */
  except: string[];
}

export function sameIn(semantics: Semantics, name: string, a: unknown, b: unknown): boolean {
  if (sameValue(a, b)) return true;
  const { oneway } = semantics.column(name);
  return !!oneway && !!directionOf(a, oneway) && directionOf(a, oneway) === directionOf(b, oneway);
}

export function agreeOn(semantics: Semantics, names: string[], a: GeoJsonProperties, b: GeoJsonProperties): boolean {
  return names.every((name) => sameIn(semantics, name, own(a, name), own(b, name)));
}

/** The names of the properties that differ, also where one side has no value, but for those that a merge works out. */
export function differences(
  semantics: Semantics,
  a: GeoJsonProperties,
  b: GeoJsonProperties,
  aggregate?: object,
): string[] {
  const names: string[] = [];
  if (a === b) return names;
  for (const name in a) {
    const other = own(b, name);
    if (a[name] !== other && !semantics.column(name).computed && !sameIn(semantics, name, a[name], other))
      names.push(name);
  }
  for (const name in b)
    if (!(a && Object.hasOwn(a, name)) && !isBlank(b[name]) && !semantics.column(name).computed) names.push(name);
  return aggregate ? names.filter((name) => !Object.hasOwn(aggregate, name)) : names;
}

export function mayMerge(semantics: Semantics, stops: Stops, a: GeoJsonProperties, b: GeoJsonProperties): boolean {
  if (!agreeOn(semantics, stops.names, a, b)) return false;
  if (!stops.others) return true;
  return differences(semantics, a, b).every((name) => {
    const { id, route } = semantics.column(name);
    if (id || (stops.others === 'route' && !route) || stops.except.includes(name)) return true;
    return isEmpty(own(a, name)) && isEmpty(own(b, name));
  });
}
