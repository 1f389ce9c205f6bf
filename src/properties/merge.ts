// The properties of one line that stands for several: for pieces that follow one another, or for copies that lie side
// by side. All of them are already turned to run as that line is drawn.

import type { GeoJsonProperties } from 'geojson';
import type { Semantics } from './meaning.js';
import { directionOf, type OnewayColumn, respelt } from './oneway.js';
import type { Pair } from './roles.js';
import { growthOf } from './split.js';
import {
  fillBlanks,
  isBlank,
  isEmpty,
  numberIn,
  own,
  type Piece,
  type Properties,
  put,
  writtenLike,
} from './values.js';

/** A copy that covers less of a line than this is too short to make all of it a bridge. */
const MOST_OF_A_LINE = 0.8;

function copyValue(merged: Properties, name: string, from: GeoJsonProperties): void {
  if (from && Object.hasOwn(from, name)) put(merged, name, from[name]);
  else delete merged[name];
}

function firstValues(ranked: Piece[], lacks: (value: unknown) => boolean): Properties | null {
  let merged = ranked[0].properties && { ...ranked[0].properties };
  for (let i = 1; i < ranked.length; i++) {
    if (!ranked[i].properties) continue;
    merged ??= {};
    fillBlanks(merged, ranked[i].properties, lacks);
  }
  return merged;
}

/** The longest piece that lacks a tag, if it is the longest of all, or if most of the length lacks the tag. */
function outweighing(ranked: Piece[], name: string): Piece | undefined {
  let longest: Piece | undefined;
  let balance = 0;
  for (const piece of ranked) {
    const lacks = isEmpty(own(piece.properties, name));
    if (lacks) longest ??= piece;
    balance += lacks ? piece.length : -piece.length;
  }
  return longest === ranked[0] || balance > 0 ? longest : undefined;
}

/** A stored length also covers the pieces that have none. */
function addUp(merged: Properties, pieces: Piece[], name: string, isLength: boolean): void {
  let sum = 0;
  let counted = 0;
  let covered = 0;
  let length = 0;
  let model: unknown;
  for (const piece of pieces) {
    const value = own(piece.properties, name);
    const amount = numberIn(value);
    length += piece.length;
    if (Number.isNaN(amount)) continue;
    sum += amount;
    covered += piece.length;
    if (counted++ === 0 || typeof value !== 'string') model = value;
  }
  if (counted > 0) put(merged, name, writtenLike(model, isLength ? sum * growthOf(covered, length) : sum));
}

function takeOuterValues(semantics: Semantics, merged: Properties, inOrder: Piece[]): void {
  for (const [start, end] of semantics.spans) {
    // A block without houses does not take the numbers from the rest of the street.
    const pieces = semantics.meaning.houseNumbers.includes(start)
      ? inOrder.filter(({ properties }) => !isEmpty(own(properties, start)) && numberIn(own(properties, start)) !== 0)
      : inOrder;
    if (pieces.length === 0) continue;
    if (Object.hasOwn(merged, start)) put(merged, start, own(pieces[0].properties, start) ?? null);
    if (Object.hasOwn(merged, end)) put(merged, end, own(pieces[pieces.length - 1].properties, end) ?? null);
  }
}

/** Which of a piece's two names is not that of the node it shares with `next`. Neither, if it cannot be told. */
function outerName(piece: unknown[], next: unknown[]): unknown {
  const isInner = next.includes(piece[0]);
  return isInner === next.includes(piece[1]) ? null : (piece[isInner ? 1 : 0] ?? null);
}

/** B-A, B-C and D-C make D-A. Pieces of one line all have its pair, and count as one. */
function takeOuterNames(merged: Properties, inOrder: Piece[], [one, other]: Pair): void {
  const pairs: unknown[][] = [];
  for (const { properties } of inOrder) {
    const pair = [own(properties, one), own(properties, other)];
    const last = pairs.at(-1);
    if (!last?.includes(pair[0]) || !last.includes(pair[1])) pairs.push(pair);
  }
  if (pairs.length === 1) return;
  const first = outerName(pairs[0], pairs[1]);
  const last = outerName(pairs[pairs.length - 1], pairs[pairs.length - 2]);
  const isBackward = first === pairs[0][1];
  put(merged, one, isBackward ? last : first);
  put(merged, other, isBackward ? first : last);
}

/** `ranked` are the same pieces as `inOrder`, longest first. */
export function chainProperties(semantics: Semantics, inOrder: Piece[], ranked: Piece[]): GeoJsonProperties {
  const merged = firstValues(ranked, isBlank);
  if (!merged) return null;
  for (const name in merged) {
    const { structural, stretch } = semantics.column(name);
    if (!structural && !stretch) continue;
    // All pieces have one level and one direction, but a mixture of their tags might be read as another.
    const giver = structural ? ranked[0] : outweighing(ranked, name);
    if (giver && !isEmpty(merged[name])) copyValue(merged, name, giver.properties);
  }
  for (const name of semantics.roles.totals) addUp(merged, inOrder, name, false);
  for (const name of semantics.roles.lengths) addUp(merged, inOrder, name, true);
  takeOuterValues(semantics, merged, inOrder);
  for (const pair of semantics.unorderedEnds) takeOuterNames(merged, inOrder, pair);
  return merged;
}

/** Two opposite one-ways make a two-way line. */
function openBothWays(merged: Properties, copies: Piece[], column: OnewayColumn): void {
  const values = copies.map(({ properties }) => own(properties, column.name));
  const forward = values.find((value) => directionOf(value, column) === 1);
  if (forward !== undefined && values.some((value) => directionOf(value, column) === -1))
    put(merged, column.name, respelt(forward, 0, column));
}

/** Each value is that of the first copy that has one. A copy adds nothing to a total. */
export function copyProperties(semantics: Semantics, copies: Piece[], length: number): GeoJsonProperties {
  const merged = firstValues(copies, isEmpty);
  if (!merged) return null;
  for (const name in merged) {
    const { structural, stretch, oneway } = semantics.column(name);
    const isLength = semantics.roles.lengths.includes(name);
    if (!structural && !stretch && !isLength) continue;
    const giver = copies.find(({ properties }) => !isEmpty(own(properties, name)));
    if (!giver) continue;
    if (isLength) {
      const [stored, growth] = [numberIn(merged[name]), growthOf(giver.length, length)];
      if (growth !== 1 && !Number.isNaN(stored)) put(merged, name, writtenLike(merged[name], stored * growth));
    } else if (giver !== copies[0] && (structural || giver.length < MOST_OF_A_LINE * length)) {
      copyValue(merged, name, copies[0].properties);
    }
    if (oneway) openBothWays(merged, copies, oneway);
  }
  return merged;
}

/** A line takes the totals of a sliver that goes. If that was cut from its start (0) or end (1), the name there too. */
export function absorb(
  { roles, ends }: Semantics,
  properties: GeoJsonProperties,
  sliver: GeoJsonProperties,
  end: 0 | 1 | undefined,
): GeoJsonProperties {
  const totals = roles.totals.filter((name) => numberIn(own(sliver, name)));
  const names = end === undefined ? [] : ends.map((pair) => pair[end]);
  const lacking = names.filter((name) => own(properties, name) === null && !isBlank(own(sliver, name)));
  if (totals.length + lacking.length === 0) return properties;
  const result = { ...properties };
  const both = [properties, sliver].map((each) => ({ properties: each, length: 0 }));
  for (const name of totals) addUp(result, both, name, false);
  for (const name of lacking) copyValue(result, name, sliver);
  return result;
}
