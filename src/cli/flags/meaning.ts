// The flags that say what the data means, and what a merge does to it.

import { InvalidArgumentError } from 'commander';
import type { SpaceName } from '../../geometry/space.js';
import type { Aggregate, Aggregator } from '../../properties/aggregate.js';
import { PROFILES, type ProfileName } from '../../properties/profiles.js';
import { type Pair, ROLE_NAMES } from '../../properties/roles.js';
import { type Declaration, distance, repeated } from './declaration.js';

export interface MeaningFlags {
  space?: SpaceName;
  profile?: ProfileName;
  level?: string[];
  portals?: boolean;
  endLevels?: Pair;
  zTolerance?: number;
  oneway?: string | true;
  onewayValues?: string[];
  roles?: boolean;
  totals?: string[];
  lengths?: string[];
  ends?: Pair[];
  ranges?: Pair[];
  sides?: Pair[];
  ids?: string[];
  splitOn?: string[];
  splitOnAll?: boolean;
  nodeId?: string;
  aggregate?: Aggregate;
  keep?: string[];
}

function aggregators(text: string, earlier: Aggregate = {}): Aggregate {
  const entries = text.split(',').map((entry): [string, Aggregator] => {
    const [, name, how] = /^(.+)[=:](sum|list|min|max|mean|first)$/.exec(entry) ?? [];
    if (!name) throw new InvalidArgumentError('Write PROPERTY=HOW, where HOW is sum, list, min, max, mean or first.');
    return [name, how as Aggregator];
  });
  return { ...earlier, ...Object.fromEntries(entries) };
}

/** OpenStreetMap's keys have colons of their own, so `=` separates two names too. */
function pair(text: string): Pair {
  const names = text.split(text.includes('=') ? '=' : ':');
  if (names.length === 2 && names[0] && names[1] && names[0] !== names[1]) return [names[0], names[1]];
  throw new InvalidArgumentError('Write two different properties as A:B, or as A=B if their names have colons.');
}

const pairs = (text: string, earlier: Pair[] = []): Pair[] => [...earlier, ...text.split(',').map(pair)];
const names = (text: string, earlier: string[] = []): string[] => [...earlier, ...text.split(',')];

export const MEANING_FLAGS = {
  space: ['--space <name>', 'how to measure (default: by the coordinates)'],
  profile: ['--profile <name>', `what the data is, which sets the defaults: ${Object.keys(PROFILES).join(', ')}`],
  level: ['--level <property>', 'keep lines on different levels apart, as by "layer" (repeatable)', repeated],
  portals: ['--no-portals', 'never connect levels, not even at their ends: floors, or foul and storm pipes'],
  endLevels: ['--end-levels <start:end>', 'the properties that give the level of each end of a line', pair],
  zTolerance: ['--z-tolerance <height>', 'connect lines only where their heights are this close', distance],
  oneway: ['--oneway [property]', 'read one-ways from a property (yes, no, -1); alone, every line runs as drawn'],
  onewayValues: [
    '--oneway-values <with[:against]>',
    "that property's own words for one-ways, such as T, or F:T",
    (text) => text.split(/[:,]/),
  ],
  totals: ['--totals <properties>', 'amounts that a split divides and a merge adds up', names],
  lengths: ['--lengths <properties>', 'stored lengths, which follow the geometry', names],
  ends: ['--ends <start:end>', "a pair of properties that name a line's nodes (repeatable)", pairs],
  ranges: ['--ranges <start:end>', 'a pair of numbers that a cut interpolates (repeatable)', pairs],
  sides: ['--sides <left:right>', 'a pair that swaps when a line is turned round (repeatable)', pairs],
  ids: ['--ids <properties>', 'keys and edit dates, which never stop a merge', names],
  roles: ['--no-roles', 'recognise no roles; only those given by flags apply'],
  splitOnAll: ['--split-on-all', 'merge only lines that agree in everything but ids, totals, lengths, ends and ranges'],
  splitOn: [
    '--split-on <properties>',
    'keep lines apart that differ in these (repeat, or separate with commas)',
    repeated,
  ],
  aggregate: [
    '--aggregate <property=how>',
    'combine merged values: sum, list, min, max, mean or first (repeatable)',
    aggregators,
  ],
  keep: ['--keep <x,y|file>', 'keep the node at a position, or at each point of a file (repeatable)', repeated],
  points: ['--points <file>', 'give each point, such as a manhole or a stop, a node that stays'],
  nodeId: ['--node-id <property>', "as --routing, with this property of the points as their nodes' ids"],
} satisfies Record<string, Declaration>;

type Name = keyof typeof MEANING_FLAGS;

/** Every command takes these. */
export const READ_OPTIONS: Name[] = [
  'profile',
  'space',
  'level',
  'portals',
  'endLevels',
  'zTolerance',
  'oneway',
  'onewayValues',
  ...ROLE_NAMES,
  'roles',
];
export const MERGE_OPTIONS: Name[] = ['splitOn', 'splitOnAll', 'aggregate', 'keep'];
export const LINE_OUTPUTS: Name[] = ['nodeId'];
