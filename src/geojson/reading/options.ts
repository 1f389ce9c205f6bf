// The options of `fromGeoJSON`, and what a profile makes of those that are not given.

import type { SpaceName } from '../../geometry/space.js';
import { aProfile, PROFILES, type ProfileName } from '../../properties/profiles.js';
import type { Roles } from '../../properties/roles.js';
import { NetmendError } from '../../support/errors.js';
import { checkOptions, isObject, type Rule, type Rules } from '../../support/options.js';
import { type Crs, crsOf } from '../crs.js';
import { schemaOf } from '../schema.js';
import { LEVEL_RULES, type LevelOptions } from './levels.js';
import type { Tag } from './tags.js';

export interface ReadOptions extends LevelOptions {
  /** By default, coordinates that fit longitude and latitude are geographic, and others planar. */
  space?: SpaceName;
  /** What the data is. It gives defaults to the other options and to the repairs, and the graph keeps it. */
  profile?: ProfileName;
  /** What properties mean. Well-known ones are recognised as well; with `false`, none is. */
  roles?: Roles | false;
  /** Makes directed edges. With `true`, every line runs as it is drawn. */
  oneway?: boolean | Tag;
  /** The values of the `oneway` property for "as drawn" and, if it has one, "against". Any other is two-way. */
  onewayValues?: readonly (string | number)[];
  /** Is told of what was read but may not be what was meant. */
  onWarning?: (message: string) => void;
}

export const aListener: Rule = { expected: 'a function', accepts: (value) => typeof value === 'function' };

export const READ_RULES: Rules<ReadOptions> = {
  space: { expected: '"planar" or "geographic"', accepts: (value) => value === 'planar' || value === 'geographic' },
  profile: aProfile,
  roles: { expected: 'an object of roles, or false', accepts: (value) => value === false || isObject(value) },
  ...LEVEL_RULES,
  oneway: {
    expected: 'true, a property name or a function',
    accepts: (value) => ['boolean', 'string', 'function'].includes(typeof value),
  },
  onewayValues: {
    expected: 'one or two different values, such as ["F", "T"]',
    accepts: (value) =>
      Array.isArray(value) &&
      [1, 2].includes(value.length) &&
      `${value[0]}` !== `${value[1]}` &&
      value.every((word) => typeof word === 'number' || (typeof word === 'string' && word.trim() !== '')),
  },
  onWarning: aListener,
};

export function checkReadOptions(options: ReadOptions): void {
  checkOptions('fromGeoJSON', options, READ_RULES);
}

/** The options as they apply to one collection. */
export interface Reading extends ReadOptions {
  /** Directions are read from `oneway`, and without it from what a motorway or a roundabout implies. */
  impliedOneways: boolean;
  sharedVerticesConnect: boolean;
  /** The properties that the user named. Those that a profile names may well be absent. */
  named: string[];
  crs: Crs | undefined;
}

/** `members` are the collection's. Its format may imply a profile. */
export function withDefaults(options: ReadOptions, members?: Record<string, unknown>): Reading {
  const name = options.profile ?? schemaOf(members).profile;
  checkReadOptions({ ...options, profile: name });
  const profile = name && PROFILES[name];
  const oneway = options.oneway ?? (profile?.oneway === 'osm' ? 'oneway' : profile?.oneway);
  if (options.onewayValues && typeof oneway !== 'string')
    throw new NetmendError('`onewayValues` needs `oneway` to name the property that has them.');
  return {
    ...options,
    profile: name,
    level: options.level ?? (options.endLevels ? undefined : profile?.level),
    oneway,
    impliedOneways: profile?.oneway === 'osm' && oneway === 'oneway',
    sharedVerticesConnect: profile?.sharedVertices === true,
    named: [options.level, options.endLevels, options.oneway].flat().filter((tag) => typeof tag === 'string'),
    crs: crsOf(members),
  };
}
