// Pairs of properties that belong to a line's two ends. Lines that meet bear them out by saying the same of that place.

import type { Pair } from '../roles.js';
import { isEmpty, numberIn, own } from '../values.js';
import { dissent, distinctShare, median, NEARLY_ALL, pairsAmong, plainName, type Sample, valuesOf } from './sample.js';

const START_AND_END = `from/to f/t fr/to start/end begin/end beg/end up/down up/dn us/ds upstream/downstream
  source/target src/dst src/tgt u/v a/b ref/nref 1/2`;
const NODE =
  /^(osm)?(n|node|nod|tnid|in|mh|manhole|jnct|junc|junction|vertex|struct|structure|point)?(id|no|num|ref)?$/;
/** Not `zlev` or `elev`, which street files use for the level of an end. */
const HEIGHT = /^(inv|invert)(el|elev|elevation|level|lvl)?(m|ft)?$|^(il|z|height)$/;

/** What each line says of each place where lines meet. */
function statements({ meetings }: Sample, [start, end]: Pair): unknown[][] {
  return meetings
    .map((ends) => ends.map(({ line, atStart }) => own(line.properties, atStart ? start : end)))
    .map((values) => values.filter((value) => !isEmpty(value)))
    .filter((values) => values.length > 1);
}

/** Where no lines meet, nothing can contradict a name, so it must leave no doubt. */
function isExplicit({ names }: Sample, [start]: Pair): boolean {
  return /node/.test(plainName(start)) || (start === 'u' && (names.includes('key') || names.includes('osmid')));
}

function namesNodes(sample: Sample, pair: Pair, asNamed: boolean): boolean {
  const values = pair.flatMap((name) => valuesOf(sample, name));
  if (new Set(values).size < 2) return false;
  const places = statements(sample, pair).map((said) => said.map(String));
  if (places.length === 0) return asNamed && isExplicit(sample, pair) && distinctShare(values) > 0.2;
  const checks = places.reduce((sum, said) => sum + said.length - 1, 0);
  const errors = places.reduce((sum, said) => sum + dissent(said), 0);
  // Lines agree on a level or a district too, but only a node has its value to itself.
  return errors <= (1 - NEARLY_ALL) * checks && distinctShare(places.map((said) => said[0])) > 0.5;
}

export function recogniseEnds(sample: Sample): Pair[] {
  return pairsAmong(sample.names, START_AND_END, NODE).flatMap(([a, b]): Pair[] => {
    if (namesNodes(sample, [a, b], true)) return [[a, b]];
    return namesNodes(sample, [b, a], false) ? [[b, a]] : [];
  });
}

function typicalStep(sample: Sample, pair: Pair): number {
  const steps = statements(sample, pair).map((said) => Math.abs(numberIn(said[0]) - numberIn(said[said.length - 1])));
  return steps.some(Number.isNaN) ? Number.NaN : median(steps);
}

/** Pipes may drop at a manhole, but by less than they would seem to if their ends were mixed up. */
export function recogniseHeights(sample: Sample): Pair[] {
  return pairsAmong(sample.names, START_AND_END, HEIGHT).flatMap(([a, b]): Pair[] => {
    // Small whole numbers are floors or levels, which cannot be interpolated.
    const areLevels = valuesOf(sample, a).every((value) => Number.isInteger(numberIn(value)) && numberIn(value) < 10);
    if (areLevels) return [];
    const [asNamed, exchanged] = [typicalStep(sample, [a, b]), typicalStep(sample, [b, a])];
    if (asNamed < exchanged / 2) return [[a, b]];
    return exchanged < asNamed / 2 ? [[b, a]] : [];
  });
}
