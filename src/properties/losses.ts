// What merges cost where pieces disagree.

import type { GeoJsonProperties } from 'geojson';
import { sameIn } from './compare.js';
import type { Semantics } from './meaning.js';
import { isEmpty, own, type Piece } from './values.js';

/** For each property, a length of line that had a value and now has another, or none. */
export type Losses = [name: string, length: number][];

export function lossesOf(semantics: Semantics, names: string[], pieces: Piece[], merged: GeoJsonProperties): Losses {
  const losses: Losses = [];
  for (const name of names) {
    const kept = own(merged, name);
    let lost = 0;
    for (const { properties, length } of pieces) {
      const value = own(properties, name);
      if (value !== kept && !isEmpty(value) && !sameIn(semantics, name, value, kept)) lost += length;
    }
    if (lost > 0) losses.push([name, lost]);
  }
  return losses;
}

/** Changes are written out as they are, so their losses are hidden on them. */
const LOSSES = Symbol('losses');

export function noteLosses<Change extends object>(change: Change, losses: Losses): Change {
  if (losses.length > 0) Object.defineProperty(change, LOSSES, { value: losses });
  return change;
}

/** Adds the losses of these changes, which must be the very objects that a repair returned, to `totals`. */
export function sumLosses(changes: Iterable<object>, totals = new Map<string, number>()): Map<string, number> {
  for (const change of changes)
    for (const [name, length] of (change as { [LOSSES]?: Losses })[LOSSES] ?? [])
      totals.set(name, (totals.get(name) ?? 0) + length);
  return totals;
}
