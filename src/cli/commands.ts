// The commands: what each is called, which library options it takes, and what runs it.

import type { Network } from '../network/types.js';
import { removeFalseNodes } from '../repairs/chains/remove-false-nodes.js';
import { removeIslands } from '../repairs/components/remove-islands.js';
import { removeDuplicates } from '../repairs/duplicates/remove-duplicates.js';
import { closeGaps } from '../repairs/ends/close-gaps.js';
import { extendLines } from '../repairs/ends/extend-lines.js';
import { trimOvershoots } from '../repairs/ends/trim-overshoots.js';
import { orientLines } from '../repairs/flow/orient-lines.js';
import { splitAtJunctions } from '../repairs/junctions/split-at-junctions.js';
import { splitAtPoints } from '../repairs/points/split-at-points.js';
import { type RepairResult, repair } from '../repairs/repair.js';
import { mergeNodes } from '../repairs/slivers/merge-nodes.js';
import { removeSpurs } from '../repairs/slivers/remove-spurs.js';
import type { FlagName } from './flags/index.js';
import { LINE_OUTPUTS, MERGE_OPTIONS } from './flags/meaning.js';
import type { Job } from './job.js';
import { runRepair } from './runs/run-repair.js';

export interface CommandSpec {
  name: string;
  summary: string;
  /** The flags that become options of the library's function. */
  options: FlagName[];
  /** The flags that say what to write. */
  outputs: FlagName[];
  run(job: Job): Promise<void>;
}

const ISLAND_OPTIONS: FlagName[] = ['minLength', 'keepLargest', 'strong'];
const REPAIR_OPTIONS: FlagName[] = [
  'thorough',
  'notThorough',
  'maxAngle',
  'barrier',
  'target',
  'points',
  'crossings',
  ...MERGE_OPTIONS,
  ...ISLAND_OPTIONS,
  'removeDuplicates',
  'splitAtJunctions',
  'closeGaps',
  'trimOvershoots',
  'extendLines',
  'snapEndsAnyway',
  'snapEnds',
  'mergeNodes',
  'removeSpurs',
  'removeFalseNodes',
];

const REPAIR_OUTPUTS: FlagName[] = [
  'output',
  'changes',
  'report',
  'nodes',
  'sources',
  'routing',
  'others',
  ...LINE_OUTPUTS,
];

function repairCommand(
  name: string,
  summary: string,
  step: (network: Network, options: never) => RepairResult,
  options: FlagName[],
): CommandSpec {
  const outputs = [...REPAIR_OUTPUTS];
  if (options.includes('minLength')) outputs.push('dropped');
  return { name, summary, options, outputs, run: (job) => runRepair(job, step) };
}

export const COMMANDS: CommandSpec[] = [
  repairCommand('repair', 'mend every kind of fault, so that the lines can be routed', repair, [
    'toleranceOrAuto',
    ...REPAIR_OPTIONS,
  ]),
  {
    name: 'check',
    summary: 'list the faults; the exit status is 1 if repair would mend any',
    options: ['optionalTolerance', ...REPAIR_OPTIONS, 'nearMiss'],
    outputs: ['json', 'findings', 'findingsAsOutput', 'report'],
    run: async (job) => (await import('./runs/run-check.js')).runCheck(job),
  },
  repairCommand('close-gaps', 'move nearby free ends together', closeGaps, ['tolerance', 'barrier', 'maxAngle']),
  repairCommand('extend-lines', 'continue free ends to the line ahead', extendLines, [
    'tolerance',
    'target',
    'barrier',
    'extension',
    'split',
  ]),
  repairCommand('trim-overshoots', 'cut free ends back to the line that they just crossed', trimOvershoots, [
    'tolerance',
  ]),
  repairCommand('split-at-junctions', 'make nodes where lines touch', splitAtJunctions, ['onLine', 'crossings']),
  repairCommand('remove-false-nodes', 'merge lines that only continue one another', removeFalseNodes, MERGE_OPTIONS),
  repairCommand('remove-duplicates', 'keep one of the lines that have the same course', removeDuplicates, [
    'beside',
    'splitOn',
  ]),
  repairCommand('merge-nodes', 'make one node of those that are near each other', mergeNodes, [
    'tolerance',
    'barrier',
    'keep',
  ]),
  repairCommand('remove-spurs', 'drop short dead ends on junctions', removeSpurs, ['maxLength', 'keep']),
  repairCommand('split-at-points', 'give each point, such as a manhole or a stop, a node', splitAtPoints, [
    'tolerance',
    'points',
  ]),
  repairCommand('orient-lines', 'turn the lines that are drawn against the flow', orientLines, ['outlets']),
  repairCommand('remove-islands', 'drop small components', removeIslands, ISLAND_OPTIONS),
  {
    name: 'simplify',
    summary: 'leave one centre line for each street and one node for each junction',
    options: ['exclude', 'maxWidth', 'roadClass', 'noRoadClass', 'keep', 'splitAtJunctions'],
    outputs: REPAIR_OUTPUTS,
    run: async (job) => (await import('./runs/run-simplify.js')).runSimplify(job, 'simplify'),
  },
  {
    name: 'consolidate-intersections',
    summary: 'make one node of the junctions that short links join',
    options: ['longestLink', 'keep', 'splitAtJunctions'],
    outputs: REPAIR_OUTPUTS,
    run: async (job) => (await import('./runs/run-simplify.js')).runSimplify(job, 'consolidateIntersections'),
  },
  {
    name: 'enclosures',
    summary: 'write the polygons that the lines enclose, such as street blocks',
    options: ['limit'],
    outputs: ['output'],
    run: async (job) => (await import('./runs/run-enclosures.js')).runEnclosures(job),
  },
];
