// The flags, each declared once. A flag is named as its library option, so the parsed flags can be passed on.

import { InvalidArgumentError, Option } from 'commander';
import type { SpaceName } from '../geometry/space.js';
import type { Aggregate, Aggregator } from '../repairs/aggregate.js';

export interface Flags {
  output?: string;
  space?: SpaceName;
  level?: string;
  oneway?: string | true;
  quiet?: boolean;
  changes?: string;
  findings?: string;
  dropped?: string;
  nodes?: string;
  report?: string;
  sources?: boolean;
  routing?: boolean;
  others?: boolean;
  json?: boolean;
  tolerance?: number;
  splitOn?: string[];
  aggregate?: Aggregate;
  keep?: string[];
  target?: string;
  barrier?: string;
  limit?: string;
  [option: string]: unknown;
}

/** The flags that name a GeoJSON file to pass to the library. */
export const LAYERS = ['target', 'barrier', 'limit'] as const;

export const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** `parseFloat` would read "0,5" as 0 and "1km" as 1. */
function distance(text: string): number {
  if (NUMBER.test(text) && Number(text) >= 0 && Number.isFinite(Number(text))) return Number(text);
  const help = /^\d*,\d+$/.test(text) ? ' Use a decimal point, and no thousands separator.' : '';
  throw new InvalidArgumentError(`It must be a number, zero or more, without a unit.${help}`);
}

function repeated(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

function aggregators(text: string, earlier: Aggregate = {}): Aggregate {
  const pairs = text.split(',').map((pair): [string, Aggregator] => {
    const [, name, how] = /^(.+)[=:](sum|list|min|max|mean|first)$/.exec(pair) ?? [];
    if (!name) throw new InvalidArgumentError('Write PROPERTY=HOW, where HOW is sum, list, min, max, mean or first.');
    return [name, how as Aggregator];
  });
  return { ...earlier, ...Object.fromEntries(pairs) };
}

const UNIT = 'metres on longitude and latitude, otherwise the unit of the file';

type Declaration = [spelling: string, help: string, parse?: (text: string, earlier: never) => unknown];

const DECLARATIONS = {
  tolerance: ['-t, --tolerance <distance>', `the largest fault: ${UNIT}`, distance],
  onLine: [
    '-t, --tolerance <distance>',
    `how far from a line an end may be: ${UNIT} (default: rounding error)`,
    distance,
  ],
  barrier: ['--barrier <file>', 'lines and polygons that no join may cross or enter'],
  target: ['--target <file>', 'lines and polygon outlines to extend to'],
  extension: ['--extension <distance>', 'go on this far past a hit', distance],
  split: ['--no-split', 'give the line that is hit a vertex, but do not split it'],
  crossings: ['--crossings', 'also split lines that cross without a shared vertex, though they may be bridges'],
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
  minLength: ['--min-length <distance>', 'drop the components that are shorter than this', distance],
  keepLargest: ['--keep-largest', 'drop every component but the longest'],
  removeDuplicates: ['--no-remove-duplicates', 'leave duplicates and overlaps'],
  splitAtJunctions: ['--no-split-at-junctions', 'leave unsplit junctions'],
  closeGaps: ['--no-close-gaps', 'leave gaps'],
  trimOvershoots: ['--no-trim-overshoots', 'leave overshoots'],
  extendLines: ['--no-extend-lines', 'leave undershoots'],
  snapEnds: ['--no-snap-ends', 'leave ends that are near a line but do not point at it'],
  removeFalseNodes: ['--no-remove-false-nodes', 'leave false nodes'],
  nearMiss: ['--near-miss <distance>', 'list dead ends this close to a line (default: 3 tolerances)', distance],
  limit: ['--limit <file>', 'a boundary polygon that closes the outer blocks'],
  space: ['--space <name>', 'how to measure (default: by the coordinates)'],
  level: ['--level <property>', 'keep lines on different levels apart, as by OpenStreetMap\'s "layer"'],
  oneway: ['--oneway [property]', 'read one-ways from a property (yes, no, -1); alone, every line runs as drawn'],
  output: ['-o, --output <file>', 'where to write the result (default: standard output)'],
  changes: ['--changes <file>', 'write the changes as GeoJSON points'],
  findings: ['--findings <file>', 'write the findings as GeoJSON points'],
  findingsAsOutput: ['-o, --output <file>', 'the same as --findings'],
  dropped: ['--dropped <file>', 'write the dropped islands as GeoJSON'],
  nodes: ['--nodes <file>', 'write the nodes as GeoJSON points'],
  report: ['--report <file>', 'write a map as one HTML file'],
  sources: ['--sources', 'add to each line the indices of the input features that it came from'],
  routing: ['--routing', 'add to each line its node ids and its length'],
  others: ['--no-others', 'leave out the features that are not lines'],
  json: ['--json', 'print the counts and the findings as JSON'],
  quiet: ['-q, --quiet', 'print no summary and no progress'],
} satisfies Record<string, Declaration>;

export type FlagName = keyof typeof DECLARATIONS;

export function optionFor(name: FlagName): Option {
  const [spelling, help, parse]: Declaration = DECLARATIONS[name];
  const option = new Option(spelling, help);
  if (parse) option.argParser(parse as (text: string, earlier: unknown) => unknown);
  if (name === 'space') option.choices(['planar', 'geographic']);
  return option.makeOptionMandatory(name === 'tolerance');
}
