import type { Position } from 'geojson';
import type { Network } from '../network/types.js';
import { type Change, type ChangeKind, compareWithinKind } from '../repairs/change.js';

/** In the order in which `diagnose` lists them, first those that are mendable and then the others. */
const FINDING_KINDS = [
  'duplicate',
  'near duplicate',
  'unsplit junction',
  'corner',
  'gap',
  'overshoot',
  'undershoot',
  'near miss',
  'spur',
  'bare crossing',
  'point',
  'unreached point',
  'false node',
  'reversed',
  'island',
  'trap',
] as const;

export type FindingKind = (typeof FINDING_KINDS)[number];

export interface Finding {
  kind: FindingKind;
  at: Position;
  /** The indices of the input features involved, ascending. */
  sources: number[];
  distance?: number;
  reason: string;
  /** Whether `repair` would mend it, given the same options. */
  mendable: boolean;
}

type Wording = [FindingKind, (distance: string) => string];

/** What `simplify` changes is no fault. */
const MENDED: Partial<Record<ChangeKind, Wording>> = {
  gap: ['gap', (distance) => `Free ends are up to ${distance} from the node that they would share.`],
  undershoot: ['undershoot', (distance) => `A free end stops ${distance} short of the line ahead of it.`],
  snap: ['undershoot', (distance) => `A free end is ${distance} from a line, though it does not point at it.`],
  overshoot: ['overshoot', (distance) => `A free end runs ${distance} past a line.`],
  'unsplit junction': ['unsplit junction', () => 'Lines touch here, but have no node in common.'],
  crossing: ['bare crossing', () => 'Lines of one level cross without a shared vertex, as at a bridge.'],
  duplicate: ['duplicate', () => 'This stretch is drawn more than once.'],
  'near duplicate': ['near duplicate', (distance) => `This stretch is drawn again, up to ${distance} aside.`],
  'near nodes': ['near miss', (distance) => `Nodes, or all of a loop, lie within ${distance} of one node.`],
  'near touch': [
    'near miss',
    (distance) => `A line comes within ${distance} of another, and does not go on across it.`,
  ],
  corner: ['corner', (distance) => `Two free ends are up to ${distance} from where their courses meet.`],
  spur: ['spur', (distance) => `A dead end of ${distance} sticks out from a junction.`],
  point: ['point', (distance) => `One of the points is ${distance} from a line, which has no node for it.`],
  'false node': ['false node', () => 'Two lines meet here, and only continue one another.'],
  island: ['island', (distance) => `Lines of ${distance} in all are not connected to the largest component.`],
  reversed: ['reversed', (distance) => `A line of ${distance} runs against the flow.`],
  trap: ['trap', (distance) => `One-ways cut off lines of ${distance} in all, in at least one direction.`],
};

export function spell(network: Network, distance = 0): string {
  return `${Number(distance.toPrecision(3))}${network.getAttribute('space') === 'geographic' ? ' m' : ' units'}`;
}

export function findingOf(network: Network, { kind, at, sources, distance }: Change, mendable: boolean): Finding {
  const [name, reason] = MENDED[kind] as Wording;
  return {
    kind: name,
    at,
    sources,
    ...(distance !== undefined && { distance }),
    reason: reason(spell(network, distance)),
    mendable,
  };
}

export function rankOfFinding({ kind, mendable }: Finding): number {
  return FINDING_KINDS.indexOf(kind) + (mendable ? 0 : FINDING_KINDS.length);
}

export function compareFindings(a: Finding, b: Finding): number {
  return rankOfFinding(a) - rankOfFinding(b) || compareWithinKind(a, b) || a.reason.length - b.reason.length;
}
