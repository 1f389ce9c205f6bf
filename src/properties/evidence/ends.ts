// Pairs of properties that belong to a line's two ends. Lines that meet bear them out by saying the same of that place.

import type { Pair } from '../roles.js';
import { isEmpty, numberIn, own } from '../values.js';
import {
  dissent,
  distinctShare,
  MOST_CASES,
  median,
  NEARLY_ALL,
  pairsAmong,
  plainName,
  type Sample,
  valuesOf,
} from './sample.js';

const START_AND_END = `from/to f/t fr/to start/end begin/end beg/end up/down up/dn us/ds upstream/downstream
  source/target src/dst src/tgt u/v a/b ref/nref 1/2`;
const NODE =
  /^(osm)?(n|node|nod|tnid|in|mh|manhole|jnct|junc|junction|vertex|struct|structure|point)?(id|no|num|ref)?$/;
/** Street files use `zlev` and `elev` for the level of an end, so `elev` is a height only upstream and downstream. */
const UP_AND_DOWN = 'up/down up/dn us/ds upstream/downstream';
const ELEVATION = /^(el|elev|elevation)$/;
const HEIGHT = /^(inv|invert)(el|elev|elevation|level|lvl)?(m|ft)?$|^(il|z|height)$/;
/** Fewer cases than this may agree by chance. */
const ENOUGH_CASES = 5;

/** What each line says of each place where lines meet. */
function statements({ meetings }: Sample, [start, end]: Pair): unknown[][] {
  const places: unknown[][] = [];
  for (const ends of meetings) {
    const said: unknown[] = [];
    for (const { line, atStart } of ends) {
      const value = own(line.properties, atStart ? start : end);
      if (!isEmpty(value)) said.push(value);
    }
    if (said.length > 1) places.push(said);
    if (places.length === MOST_CASES) break;
  }
  return places;
}

/** Where no lines meet, nothing can contradict a name, so it must leave no doubt. */
function isExplicit({ names }: Sample, [start]: Pair): boolean {
  return /node/.test(plainName(start)) || (start === 'u' && (names.includes('key') || names.includes('osmid')));
}

function namesNodes(sample: Sample, pair: Pair, asNamed: boolean): boolean {
  const values = valuesOf(sample, pair[0]).concat(valuesOf(sample, pair[1]));
  if (values.every((value) => value === values[0])) return false;
  const places = statements(sample, pair);
  if (places.length === 0) return asNamed && isExplicit(sample, pair) && distinctShare(values) > 0.2;
  let errorsLeft = (1 - NEARLY_ALL) * places.reduce((sum, said) => sum + said.length - 1, 0);
  for (const said of places) {
    if (said.some((name) => name !== said[0])) errorsLeft -= dissent(said.map(String));
    if (errorsLeft < 0) return false;
  }
  // Lines agree on a level or a district too, but only a node has its value to itself.
  return distinctShare(places.map((said) => String(said[0]))) > 0.5;
}

export function recogniseEnds(sample: Sample): Pair[] {
  return pairsAmong(sample.names, START_AND_END, NODE).flatMap(([a, b]): Pair[] => {
    if (namesNodes(sample, [a, b], true)) return [[a, b]];
    return namesNodes(sample, [b, a], false) ? [[b, a]] : [];
  });
}

/** Lines that meet have a name in common, at whichever end. */
function namesNodesInEitherOrder({ meetings }: Sample, [a, b]: Pair): boolean {
  const common: unknown[] = [];
  let cases = 0;
  for (const ends of meetings) {
    const isShared = (name: unknown): boolean =>
      !isEmpty(name) && ends.every(({ line }) => line.properties[a] === name || line.properties[b] === name);
    const { [a]: one, [b]: other } = ends[0].line.properties;
    // The pieces of one line share both names, which proves nothing.
    if (isShared(one) && isShared(other)) continue;
    cases++;
    if (isShared(one)) common.push(one);
    else if (isShared(other)) common.push(other);
    if (cases === MOST_CASES) break;
  }
  return cases >= ENOUGH_CASES && common.length >= NEARLY_ALL * cases && distinctShare(common) > 0.5;
}

/** An undirected graph's export has its lines drawn from either node to the other. */
export function recogniseUnorderedEnds(sample: Sample): Pair[] {
  return pairsAmong(sample.names, START_AND_END, NODE).filter(
    (pair) => isExplicit(sample, pair) && namesNodesInEitherOrder(sample, pair),
  );
}

function typicalStep(sample: Sample, pair: Pair): number {
  const steps = statements(sample, pair)
    // A 0 may be a level that was not measured.
    .map((said) => said.map(numberIn).filter((height) => height !== 0))
    .filter((said) => said.length > 1)
    .map((said) => Math.abs(said[0] - said[said.length - 1]));
  return steps.some(Number.isNaN) ? Number.NaN : median(steps);
}

/** Pipes may drop at a manhole, but by less than they would seem to if their ends were mixed up. */
export function recogniseHeights(sample: Sample): Pair[] {
  const pairs = [
    ...pairsAmong(sample.names, START_AND_END, HEIGHT),
    ...pairsAmong(sample.names, UP_AND_DOWN, ELEVATION),
  ];
  return pairs.flatMap(([a, b]): Pair[] => {
    // Small whole numbers are floors or levels, which cannot be interpolated.
    const areLevels = valuesOf(sample, a).every((value) => Number.isInteger(numberIn(value)) && numberIn(value) < 10);
    if (areLevels) return [];
    const [asNamed, exchanged] = [typicalStep(sample, [a, b]), typicalStep(sample, [b, a])];
    if (asNamed < exchanged / 2) return [[a, b]];
    return exchanged < asNamed / 2 ? [[b, a]] : [];
  });
}

/** The ranges in which 0 lies further from every other value than a few lines could fall: there it is no height. */
export function blankAtZero({ lines }: Sample, ranges: Pair[]): string[] {
  return ranges.flatMap((pair) => {
    const known = lines
      .map(({ properties }) => pair.map((name) => numberIn(own(properties, name))))
      .filter(([from, to]) => from && to);
    if (known.length < ENOUGH_CASES) return [];
    const falls = known.map(([from, to]) => Math.abs(from - to)).sort((a, b) => a - b);
    const steepFall = falls[Math.floor(NEARLY_ALL * falls.length)];
    return Math.min(...known.flat().map(Math.abs)) > 3 * steepFall ? pair : [];
  });
}
