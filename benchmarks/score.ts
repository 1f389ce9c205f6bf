// Judges a repair from its geometry alone, so that any tool's output can be scored.

import type { Position } from 'geojson';
import type { Damaged } from './networks/damage.js';
import type { Fault } from './networks/faults.js';
import { distance, type Line } from './networks/lines.js';
import { finder, nodesOf } from './networks/nodes.js';
import type { Row } from './table.js';

export interface Tally {
  faults: number;
  /** The share of the faults around which the nodes have exactly the true degrees. */
  mended: number;
  /** The mean distance from a mended junction to its true place, in sizes of the damage. */
  drift: number;
}

export interface Score extends Tally {
  kinds: Record<string, Tally>;
  missed: Fault[];
  /** Away from every fault: the true nodes that moved or changed degree, and the nodes that the truth lacks. */
  harmed: Position[];
  soundNodes: number;
}

export function score(lines: Line[], { faults, truth, size }: Damaged): Score {
  const reach = 1.5 * size;
  const found = nodesOf(lines).map(({ at, arms }) => ({ at, degree: arms.length }));
  const [foundNear, trueNear, faultsNear] = [finder(found), finder(truth), finder(faults)];
  const degrees = (nodes: { degree: number }[]): string => `${nodes.map(({ degree }) => degree).sort()}`;
  const outcomes = faults.map((fault) => {
    const [near, wanted] = [foundNear(fault.at, reach), trueNear(fault.at, reach)];
    const mended = degrees(near) === degrees(wanted);
    return { fault, mended, drift: mended && near.length === 1 ? [distance(near[0].at, wanted[0].at) / size] : [] };
  });
  const tally = (some: typeof outcomes): Tally => {
    const drifts = some.flatMap(({ drift }) => drift);
    const drift = drifts.reduce((sum, each) => sum + each, 0) / (drifts.length || 1);
    return { faults: some.length, mended: some.filter(({ mended }) => mended).length / some.length, drift };
  };
  const isSound = ({ at }: { at: Position }): boolean => faultsNear(at, reach).length === 0;
  const sound = truth.filter(isSound);
  const harmed = [
    ...sound.filter(({ at, degree }) => !foundNear(at, size / 1000).some((node) => node.degree === degree)),
    ...found.filter((node) => isSound(node) && trueNear(node.at, reach).length === 0),
  ];
  const kinds = [...new Set(faults.map(({ kind }) => kind))].sort();
  return {
    ...tally(outcomes),
    kinds: Object.fromEntries(kinds.map((kind) => [kind, tally(outcomes.filter(({ fault }) => fault.kind === kind))])),
    missed: outcomes.filter(({ mended }) => !mended).map(({ fault }) => fault),
    harmed: harmed.map(({ at }) => at),
    soundNodes: sound.length,
  };
}

export const percent = (share: number): string => `${(100 * share).toFixed(2)}%`;

export const spellScore = ({ faults, mended, harmed, soundNodes, drift }: Score): Row => ({
  Mended: faults ? percent(mended) : '',
  Harmed: `${harmed.length} (${percent(harmed.length / soundNodes)})`,
  Drift: faults ? drift.toFixed(3) : '',
});
