// The flags that say what the data means, and what a merge does to it.

import { InvalidArgumentError } from 'commander';
import type { SpaceName } from '../../geometry/space.js';
import type { Aggregate, Aggregator } from '../../properties/aggregate.js';
import { type Declaration, repeated } from './declaration.js';

export interface MeaningFlags {
  space?: SpaceName;
  level?: string;
  oneway?: string | true;
  splitOn?: string[];
  aggregate?: Aggregate;
  keep?: string[];
}

function aggregators(text: string, earlier: Aggregate = {}): Aggregate {
  const pairs = text.split(',').map((pair): [string, Aggregator] => {
    const [, name, how] = /^(.+)[=:](sum|list|min|max|mean|first)$/.exec(pair) ?? [];
    if (!name) throw new InvalidArgumentError('Write PROPERTY=HOW, where HOW is sum, list, min, max, mean or first.');
    return [name, how as Aggregator];
  });
  return { ...earlier, ...Object.fromEntries(pairs) };
}

export const MEANING_FLAGS = {
  space: ['--space <name>', 'how to measure (default: by the coordinates)'],
  level: ['--level <property>', 'keep lines on different levels apart, as by OpenStreetMap\'s "layer"'],
  oneway: ['--oneway [property]', 'read one-ways from a property (yes, no, -1); alone, every line runs as drawn'],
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
} satisfies Record<string, Declaration>;

type Name = keyof typeof MEANING_FLAGS;

/** Every command takes these. */
export const READ_OPTIONS: Name[] = ['space', 'level', 'oneway'];
export const MERGE_OPTIONS: Name[] = ['splitOn', 'aggregate', 'keep'];
export const LINE_OUTPUTS: Name[] = [];
