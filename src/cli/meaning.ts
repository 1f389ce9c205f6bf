// The library's options for the flags that say what the data means.

import type { ReadOptions } from '../geojson/from-geojson.js';
import type { Network } from '../network/types.js';
import type { SplitOn } from '../properties/compare.js';
import { NetmendError, quote, suggest } from '../support/errors.js';
import type { Flags } from './flags/index.js';

export function readOptionsOf(flags: Flags): ReadOptions {
  const { space, profile, level, portals, endLevels, zTolerance, onewayValues } = flags;
  const { totals, lengths, ends, ranges, sides, ids } = flags;
  const oneway = flags.oneway === 'true' || flags.oneway === 'false' ? flags.oneway === 'true' : flags.oneway;
  const roles = { totals, lengths, ends, ranges, sides, ids, recognise: flags.roles };
  return { space, profile, level, portals, endLevels, zTolerance, oneway, onewayValues, roles };
}

/** The properties that the lines have. */
export interface KnownNames {
  has(name: string): boolean;
  all(): Set<string>;
}

export function namesOnLines(network: Network): KnownNames {
  return {
    has: (name) => network.someEdge((_edge, { properties }) => properties !== null && Object.hasOwn(properties, name)),
    all() {
      const known = new Set<string>();
      network.forEachEdge((_edge, { properties }) => {
        for (const each in properties) known.add(each);
      });
      return known;
    },
  };
}

/** A misspelt name would silently do nothing. */
function checkProperty(names: KnownNames, flag: string, name: string): void {
  if (names.has(name)) return;
  const known = names.all();
  const listed =
    known.size === 0
      ? ' They have no properties.'
      : ` They have ${[...known].slice(0, 12).map(quote).join(', ')}${known.size > 12 ? ' and more' : ''}.`;
  const isList = name.split(',').every((each) => known.has(each));
  const help = isList ? ' Repeat the flag for each property.' : suggest(name, known) || listed;
  throw new NetmendError(`${flag}: no line has the property ${quote(name)}.${help}`);
}

/** A comma separates names, unless it is part of one. */
function splitNames(flags: Flags, names: KnownNames): string[] | undefined {
  return flags.splitOn?.flatMap((text) => (names.has(text) ? text : text.split(',')));
}

export function splitOnOf(flags: Flags, names: KnownNames): SplitOn | undefined {
  const named = splitNames(flags, names);
  return flags.splitOnAll ? [true, ...(named ?? [])] : named;
}

/** `structural` are the properties that give the lines their levels and directions. */
export function checkNames(flags: Flags, names: KnownNames, structural: string[]): void {
  const { oneway } = readOptionsOf(flags);
  const aggregated = Object.keys(flags.aggregate ?? {});
  const named = {
    '--level': flags.level,
    '--end-levels': flags.endLevels,
    '--oneway': typeof oneway === 'string' ? [oneway] : [],
    '--split-on': splitNames(flags, names),
    '--aggregate': aggregated,
  };
  for (const [flag, list] of Object.entries(named)) for (const name of list ?? []) checkProperty(names, flag, name);
  const changed = aggregated.find((name) => structural.includes(name));
  if (changed !== undefined) {
    throw new NetmendError(
      `--aggregate would change the meaning of ${quote(changed)}, which gives the lines their levels or directions.`,
    );
  }
  if (flags.nodeId !== undefined && flags.points === undefined)
    throw new NetmendError('--node-id takes its names from --points, which is not given.');
}
