// The flags, each declared once. A flag is named as its library option, so the parsed flags can be passed on.

import { Option } from 'commander';
import type { Declaration } from './declaration.js';
import { FILE_FLAGS, type FileFlags } from './files.js';
import { MEANING_FLAGS, type MeaningFlags } from './meaning.js';
import { REPAIR_FLAGS, type RepairFlags } from './repairs.js';
import { TILE_FLAGS, type TileFlags } from './tiles.js';

export type Flags = FileFlags & MeaningFlags & RepairFlags & TileFlags & Record<string, unknown>;

/** The flags that name a file whose features are passed to the library. */
export const LAYERS = ['target', 'barrier', 'limit', 'points', 'outlets', 'exclude'] as const;

const DECLARATIONS = { ...FILE_FLAGS, ...MEANING_FLAGS, ...REPAIR_FLAGS, ...TILE_FLAGS };

export type FlagName = keyof typeof DECLARATIONS;

const MANDATORY: FlagName[] = ['tolerance', 'toleranceOrAuto', 'longestLink', 'maxLength'];

export function optionFor(name: FlagName): Option {
  const [spelling, help, parse]: Declaration = DECLARATIONS[name];
  const option = new Option(spelling, help);
  if (parse) option.argParser(parse as (text: string, earlier: unknown) => unknown);
  if (name === 'space') option.choices(['planar', 'geographic']);
  if (name === 'optionalTolerance') option.default('auto');
  return option.makeOptionMandatory(MANDATORY.includes(name));
}
