import type { Position } from 'geojson';
import { comparePositions } from '../geometry/positions.js';

/** In the order in which `repair` lists them. */
export const CHANGE_KINDS = [
  'duplicate',
  'near duplicate',
  'unsplit junction',
  'crossing',
  'near nodes',
  'near touch',
  'corner',
  'gap',
  'overshoot',
  'undershoot',
  'snap',
  'spur',
  'point',
  'false node',
  'reversed',
  'island',
  'trap',
  'roundabout',
  'slip lane',
  'dual carriageway',
  'turning loop',
  'intersection',
] as const;

export type ChangeKind = (typeof CHANGE_KINDS)[number];

export interface Change {
  kind: ChangeKind;
  at: Position;
  /** The indices of the input features involved, ascending. */
  sources: number[];
  /** How far an end went, the furthest of several; for an island, its length. */
  distance?: number;
  /** Where lines became one: the names of the properties that differed. */
  differed?: string[];
  /** For a cut at one of the `points`: the index of its feature. */
  point?: number;
}

export interface Result {
  changes: Change[];
}

/** Real networks settle in a handful of rounds. This only keeps degenerate geometry from going on for ever. */
const MOST_ROUNDS = 400;

/** Runs the first step that has work, and starts again, until none has. Adds what they did to `changes`. */
export function untilSettled(steps: (() => Change[])[], changes: Change[] = []): Change[] {
  const hasWork = (step: () => Change[]): boolean => {
    const made = step();
    for (const change of made) changes.push(change);
    return made.length > 0;
  };
  for (let round = 0; round < MOST_ROUNDS && steps.some(hasWork); round++);
  return changes;
}

type Located = Omit<Change, 'kind'> & { kind: string };

/** Orders changes or findings of one kind by their features, then by place. Islands stay as they are, longest first. */
export function compareWithinKind(a: Located, b: Located): number {
  if (a.kind === 'island') return 0;
  for (let i = 0; i < a.sources.length || i < b.sources.length; i++) {
    if (a.sources[i] !== b.sources[i]) return (a.sources[i] ?? -1) - (b.sources[i] ?? -1);
  }
  return comparePositions(a.at, b.at) || (a.distance ?? 0) - (b.distance ?? 0);
}

export function rankOfChange({ kind }: Change): number {
  return CHANGE_KINDS.indexOf(kind);
}

/** An order that owes nothing to the indexes or the rounds, so a network repaired in parts has the same. */
export function compareChanges(a: Change, b: Change): number {
  return rankOfChange(a) - rankOfChange(b) || compareWithinKind(a, b);
}
