// What each piece of a line may say. A line of n pieces has n + 1 bounds, counted as the line is drawn.
//
//     0-------1---------------2       cost 80, from A to B, z from 12 to 10
//      cost 20      cost 60
//      A, null      null, B
//      12, 11.5     11.5, 10

import type { GeoJsonProperties } from 'geojson';
import { housesAround, rangeOfHouses } from './houses.js';
import type { Semantics } from './meaning.js';
import type { Pair } from './roles.js';
import { numberIn, own, type Piece, type Properties, put, writtenLike } from './values.js';

/** The bounds at which the line's old ends lie. A piece beyond them is new. */
export type OldEnds = [first: number, last: number];

/** How tables without nulls say that a level was not measured. */
const NO_DATA = new Set([-999, -9998, -9999, -99999]);

/** Each running sum is rounded to the precision of the whole, so the shares add up to it exactly, in any order. */
function shareOut(pieces: Properties[], name: string, bounds: number[], growth: number): void {
  const value = own(pieces[0], name);
  const whole = numberIn(value) * growth;
  if (Number.isNaN(whole) || (pieces.length === 1 && growth === 1)) return;
  const length = bounds[pieces.length];
  let given = 0;
  pieces.forEach((piece, n) => {
    const share = length > 0 ? (whole * bounds[n + 1]) / length : 0;
    const upTo = n === pieces.length - 1 ? whole : share + whole - whole;
    put(piece, name, writtenLike(value, upTo - given));
    given = upTo;
  });
}

/** `atCut` gives the value with which the piece before a bound ends, and the one with which the next starts. */
function spread(pieces: Properties[], pair: Pair, old: OldEnds, atCut: (bound: number) => [unknown, unknown]): void {
  const [start, end] = pair.map((name) => own(pieces[0], name));
  if (start === undefined && end === undefined) return;
  for (let bound = 0; bound <= pieces.length; bound++) {
    const isCut = bound > old[0] && bound < old[1];
    const atEnd = bound === old[0] ? start : bound === old[1] ? end : null;
    const [before, after] = isCut ? atCut(bound) : [atEnd ?? null, atEnd ?? null];
    if (bound > 0) put(pieces[bound - 1], pair[1], before);
    if (bound < pieces.length) put(pieces[bound], pair[0], after);
  }
}

function interpolateRange(
  semantics: Semantics,
  pieces: Properties[],
  pair: Pair,
  bounds: number[],
  old: OldEnds,
): void {
  const { houseNumbers, zeroIsBlank } = semantics.meaning;
  const values = pair.map((name) => own(pieces[0], name));
  const houses = houseNumbers.includes(pair[0]) ? rangeOfHouses(values) : undefined;
  const [from, to] = houses?.numbers ?? values.map(numberIn);
  const isBlank = (value: number): boolean =>
    Number.isNaN(value) || NO_DATA.has(value) || (value === 0 && !!zeroIsBlank?.includes(pair[0]));
  let lastHouse = from;
  spread(pieces, pair, old, (bound) => {
    if (isBlank(from) || isBlank(to)) return [null, null];
    const fraction = (bounds[bound] - bounds[old[0]]) / (bounds[old[1]] - bounds[old[0]]) || 0;
    const level = writtenLike(values[0], from + (to - from) * fraction);
    if (!houses) return [level, level];
    const [before, after] = housesAround(from, to, fraction);
    // A piece too short for a house of its own shares its neighbour's, and does not count backwards.
    const ending = (before - lastHouse) * (to - from) < 0 ? lastHouse : before;
    lastHouse = after;
    return [houses.write(ending), houses.write(after)];
  });
}

/** The properties of the pieces, of these lengths, that a line is redrawn as. There may be just one. */
export function splitProperties(
  semantics: Semantics,
  { properties, length }: Piece,
  lengths: number[],
  old: OldEnds = [0, lengths.length],
): GeoJsonProperties[] {
  const { roles } = semantics;
  if (!properties || (lengths.length === 1 ? roles.lengths.length === 0 : !semantics.divides))
    return lengths.map(() => properties);
  const pieces = lengths.map(() => ({ ...properties }));
  const bounds = [0];
  for (const each of lengths) bounds.push(bounds[bounds.length - 1] + each);
  for (const name of roles.lengths) shareOut(pieces, name, bounds, growthOf(length, bounds[lengths.length]));
  if (lengths.length === 1) return pieces;
  for (const name of roles.totals) shareOut(pieces, name, bounds, 1);
  for (const pair of semantics.ends) spread(pieces, pair, old, () => [null, null]);
  for (const pair of roles.ranges) interpolateRange(semantics, pieces, pair, bounds, old);
  return pieces;
}

/** A cut alone changes a measured length in its last digits, which must not change the stored one. */
export function growthOf(before: number, after: number): number {
  return before > 0 && Math.abs(after - before) > 1e-8 * before ? after / before : 1;
}
