// A role says what a property means, and so what a split, a turn and a merge do to it.

import { NetmendError, quote } from '../support/errors.js';
import { aFlag, checkOptions, type Rule, type Rules, someNames } from '../support/options.js';

export type Pair = readonly [string, string];

export interface Roles {
  /** Amounts, such as a cost. A split divides them by length, and a merge adds them up. */
  totals?: string | readonly string[];
  /** Stored lengths, in any unit. They are totals that also follow an end that moves. */
  lengths?: string | readonly string[];
  /** Pairs `[start, end]` that name a line's nodes. They are null at a cut. */
  ends?: readonly (readonly string[])[];
  /** Pairs `[start, end]` of numbers that run along a line, such as invert levels. A cut interpolates them. */
  ranges?: readonly (readonly string[])[];
  /** Pairs `[left, right]`. They swap on a piece that is turned round. */
  sides?: readonly (readonly string[])[];
  /** Keys and edit dates, which are never a reason to keep two pieces apart. */
  ids?: string | readonly string[];
  /** With `false`, only the roles that are given here apply. */
  recognise?: boolean;
}

export interface RoleLists {
  totals: string[];
  lengths: string[];
  ends: Pair[];
  ranges: Pair[];
  sides: Pair[];
  ids: string[];
}

export const ROLE_NAMES = ['totals', 'lengths', 'ends', 'ranges', 'sides', 'ids'] as const;

const isPair = (pair: unknown): boolean =>
  Array.isArray(pair) && pair.length === 2 && pair.every((name) => typeof name === 'string') && pair[0] !== pair[1];

const somePairs: Rule = {
  expected: 'a list of pairs of different names, such as [["a", "b"]]',
  accepts: (value) => Array.isArray(value) && value.every(isPair),
};

const RULES: Rules<Roles> = {
  totals: someNames,
  lengths: someNames,
  ends: somePairs,
  ranges: somePairs,
  sides: somePairs,
  ids: someNames,
  recognise: aFlag,
};

export function namesIn(roles: RoleLists): string[] {
  return ROLE_NAMES.flatMap((role) => roles[role].flat());
}

/** A side may have another role as well, as the house numbers on the left do. */
function checkOneRoleEach(roles: RoleLists): void {
  const taken = new Map<string, string>();
  const sided = new Map<string, string>();
  for (const role of ROLE_NAMES) {
    const holders = role === 'sides' ? sided : taken;
    for (const name of roles[role].flat()) {
      const other = holders.get(name);
      if (other !== undefined) {
        const places = other === role ? `twice in \`${role}\`` : `in both \`${other}\` and \`${role}\``;
        throw new NetmendError(`${quote(name)} is ${places}, but a property has one role.`);
      }
      holders.set(name, role);
    }
  }
}

/** The user's roles, checked and with every list present. */
export function roleLists(given: Roles = {}): RoleLists {
  checkOptions('`roles`', given, RULES);
  const names = (list: Roles['ids'] = []): string[] => [...new Set([list].flat())];
  const pairs = (list: Roles['ends'] = []): Pair[] => list.map(([a, b]) => [a, b]);
  const roles: RoleLists = {
    totals: names(given.totals),
    lengths: names(given.lengths),
    ends: pairs(given.ends),
    ranges: pairs(given.ranges),
    sides: pairs(given.sides),
    ids: names(given.ids),
  };
  checkOneRoleEach(roles);
  return roles;
}
