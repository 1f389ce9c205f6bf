// A profile says what the data is. It is a row of defaults, and any option that is given wins.

import type { Rule } from '../support/options.js';

export type ProfileName = 'streets' | 'osm' | 'rivers' | 'pipes';

export interface Profile {
  /** Defaults of `repair`. */
  repair: { thorough: boolean; snapEnds?: boolean };
  /** What stops a merge when `splitOn` is not given: any property, or the tags that matter to a route. */
  splitOn: 'all' | 'route';
  /** Without `splitOn`, lines that differ in these are no duplicates: a road must not give way to its footpath. */
  classes?: string[];
  /** The properties that make a level. */
  level?: readonly string[];
  /** Every line runs as drawn, or as OpenStreetMap's tags say and imply. */
  oneway?: true | 'osm';
  /** Lines that share a vertex connect there, whatever their levels. */
  sharedVertices?: true;
}

const streets: Profile = { repair: { thorough: true }, splitOn: 'all' };

export const PROFILES: Record<ProfileName, Profile> = {
  streets,
  osm: {
    ...streets,
    splitOn: 'route',
    classes: ['highway', 'railway', 'waterway'],
    level: ['layer', 'bridge', 'tunnel'],
    oneway: 'osm',
    sharedVertices: true,
  },
  rivers: { ...streets, oneway: true },
  pipes: { ...streets, repair: { ...streets.repair, snapEnds: false } },
};

export const aProfile: Rule = {
  expected: `one of ${Object.keys(PROFILES).join(', ')}`,
  accepts: (value) => typeof value === 'string' && Object.hasOwn(PROFILES, value),
};
