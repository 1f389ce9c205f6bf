import type { Position } from 'geojson';

export type ChangeKind =
  'gap' | 'undershoot' | 'overshoot' | 'snap' | 'unsplit junction' | 'crossing' | 'duplicate' | 'false node' | 'island';

export interface Change {
  kind: ChangeKind;
  at: Position;
  /** The indices of the input features involved, ascending. */
  sources: number[];
  /** How far an end went, the furthest of several; for an island, its length. */
  distance?: number;
  /** Where lines became one: the names of the properties that differed. */
  differed?: string[];
}

export interface Result {
  changes: Change[];
}
