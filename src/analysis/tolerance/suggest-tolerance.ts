// Faults crowd close to lines. True dead ends lie at any distance, at a steady rate for each metre, so there are few of
// them at small distances. A candidate is judged by the band just within it, against the ends beyond it:
//
//     ends   |        # #                    The rate beyond the candidate says how many ends of the band are
//            |      # # # #                  chance. The suggestion is the largest candidate whose band is
//            |  # # # # # #         . #      mostly faults.
//            |# # # # # # # . . # # # #
//            +---------[band]|[ beyond ]---  distance, on a logarithmic scale
//
// That alone is fooled where true dead ends have a usual distance, as the house connections of a pipe network do. So a
// tolerance that is not tiny beside the lines needs more: its ends must not look meant, and must thin out beyond it.

import type { Network } from '../../network/types.js';
import { Workspace } from '../../network/workspace.js';
import { BIN_ENDS, binOf, OCTAVE } from './bins.js';
import { type Evidence, gatherEvidence, radiusOf } from './evidence.js';

export interface DistanceBin {
  /** It holds the ends that are further than `from` from a line, up to `to`. The first also holds those on a line. */
  from: number;
  to: number;
  count: number;
  /** How many of them are taken for true dead ends: all beyond the tolerance, and within it an estimate. */
  background: number;
}

export interface ToleranceSuggestion {
  /** Without faults to measure, it is only large enough for rounding errors. */
  tolerance: number;
  basis: 'faults' | 'no faults' | 'too few free ends';
  reason: string;
  freeEnds: number;
  /** The free ends that have a line within the tolerance. */
  joins: number;
  /** The estimated share of those that are true dead ends, from 0 to 1. */
  chance: number;
  histogram: DistanceBin[];
}

const LEAST_FREE_ENDS = 20;
/** The least suggestion is a millimetre, or this share of an ordinary segment if that is less. */
const LEAST_TOLERANCE = 0.001;
const LEAST_SHARE = 1e-4;
/** A tolerance is tiny, or small, up to these shares of an ordinary segment. */
const TINY_SHARE = 0.01;
const SMALL_SHARE = 0.1;
/** A band is mostly faults when it has this many times the ends that chance would give it. */
const MOSTLY = 2;
/** The ends thin out where a band has this many times those of the next, and stop where it has this many. */
const THINNING = 1.3;
const STOP = 10;
/** Dead ends are sparse, or dense, by the share of all that are left that the next band holds. */
const SPARSE = 0.06;
const DENSE = 0.2;
const MOST_MEANT = 1 / 3;
const HANDFUL = 3;
/** The G statistic that chance passes about three times in a thousand. */
const SIGNIFICANT = 9;

/** The bins after `low`, up to and with `high`. */
function sum(counts: number[], low: number, high: number): number {
  return counts.slice(low + 1, high + 1).reduce((total, count) => total + count, 0);
}

/** Whether `count` is more than `ratio` times `other` beyond doubt. A gap has two ends, so each counts half. */
function isSurelyMore(count: number, other: number, ratio: number): boolean {
  const expected = ((count + other) * ratio) / (ratio + 1);
  const term = (seen: number, due: number): number => seen && seen * Math.log(seen / due);
  return count > expected && term(count, expected) + term(other, count + other - expected) > SIGNIFICANT;
}

function endsBeyond({ freeEnds, ends }: Evidence, bin: number): number {
  return freeEnds - sum(ends, -1, bin);
}

/** How many true dead ends there are in each unit of distance, judged from the two octaves after a bin. */
function backgroundAt(evidence: Evidence, bin: number): number {
  const last = bin + 2 * OCTAVE;
  // An end that has met a line cannot meet one further off, so each bin is weighed by the ends that get as far.
  let exposure = 0;
  for (let next = bin + 1; next <= last; next++) {
    exposure += (endsBeyond(evidence, next) + evidence.ends[next] / 2) * (BIN_ENDS[next] - BIN_ENDS[next - 1]);
  }
  return exposure && (sum(evidence.ends, bin, last) * endsBeyond(evidence, bin)) / exposure;
}

/** Whether the band up to a bin has far more ends than chance would give it. */
function standsOut(evidence: Evidence, bin: number, last: number): boolean {
  const band = sum(evidence.ends, bin - OCTAVE, bin);
  const width = BIN_ENDS[bin] - BIN_ENDS[bin - OCTAVE];
  const isSureUpTo = (far: number): boolean =>
    isSurelyMore(band, sum(evidence.ends, bin, far), width / (BIN_ENDS[far] - BIN_ENDS[bin]));
  // A handful of ends is evidence only where a long stretch beyond them is all but empty.
  const isSure = isSureUpTo(bin + 2 * OCTAVE) || (band >= HANDFUL && isSureUpTo(Math.min(last, bin + 6 * OCTAVE)));
  return isSure && band >= MOSTLY * backgroundAt(evidence, bin) * width;
}

/** Whether a band that stands out can be trusted not to be the usual distance of true dead ends. */
function isSafe(evidence: Evidence, bin: number): boolean {
  if (BIN_ENDS[bin] <= TINY_SHARE * evidence.stride) return true;
  const band = sum(evidence.ends, bin - OCTAVE, bin);
  if (sum(evidence.meant, bin - OCTAVE, bin) > MOST_MEANT * band) return false;
  const next = sum(evidence.ends, bin, bin + OCTAVE);
  // Where nearly every end is within reach, there is no background to judge by, and only a small tolerance is trusted.
  if (band >= STOP * next && BIN_ENDS[bin] <= SMALL_SHARE * evidence.stride) return true;
  const left = endsBeyond(evidence, bin);
  if (left < LEAST_FREE_ENDS || next > DENSE * left) return false;
  return next <= SPARSE * left || (band >= THINNING * next && isSurelyMore(band, next, 1));
}

/** The faults may stop anywhere in the band. This is the bin up to which they outweigh chance the most. */
function lastBinOfFaults(evidence: Evidence, candidate: number): number {
  const background = backgroundAt(evidence, candidate);
  const gain = (bin: number): number => sum(evidence.ends, -1, bin) - MOSTLY * background * BIN_ENDS[bin];
  let best = candidate;
  for (let bin = candidate - 1; bin > candidate - OCTAVE; bin--) if (gain(bin) >= gain(best)) best = bin;
  return best;
}

function reasonFor({ basis, freeEnds, joins, chance }: Omit<ToleranceSuggestion, 'reason'>): string {
  if (basis === 'too few free ends')
    return `There are too few free ends to tell (${freeEnds}, where ${LEAST_FREE_ENDS} are needed), so it only covers rounding.`;
  if (basis === 'no faults')
    return `No distance from a line stands out among the ${freeEnds} free ends, so it only covers rounding.`;
  const share = chance < 0.01 ? 'under 1' : `about ${Math.round(100 * chance)}`;
  return `${joins} of ${freeEnds} free ends are this close to a line, ${share}% of them by chance.`;
}

export function decideTolerance(evidence: Evidence): ToleranceSuggestion {
  const { freeEnds, ends, stride } = evidence;
  const least = Math.max(OCTAVE, binOf(Math.min(LEAST_TOLERANCE, LEAST_SHARE * stride)));
  const last = binOf(radiusOf(stride));
  const isEnough = freeEnds >= LEAST_FREE_ENDS;
  let candidate = isEnough ? last - 2 * OCTAVE : least;
  while (candidate > least && !(standsOut(evidence, candidate, last) && isSafe(evidence, candidate))) candidate--;
  const chosen = candidate > least ? Math.max(least, lastBinOfFaults(evidence, candidate)) : least;

  const tolerance = BIN_ENDS[chosen];
  const joins = sum(ends, -1, chosen);
  const background = backgroundAt(evidence, chosen);
  const histogram = BIN_ENDS.slice(least, last + 1).map((to, n) => {
    const bin = least + n;
    const from = n === 0 ? 0 : BIN_ENDS[bin - 1];
    const count = n === 0 ? sum(ends, -1, bin) : ends[bin];
    return { from, to, count, background: bin > chosen ? count : Math.min(count, background * (to - from)) };
  });
  const chance = joins && histogram.reduce((all, bin) => all + (bin.to > tolerance ? 0 : bin.background), 0) / joins;
  const basis = !isEnough ? 'too few free ends' : candidate > least || joins > 0 ? 'faults' : 'no faults';
  const figures = { tolerance, basis, freeEnds, joins, chance, histogram } as const;
  return { ...figures, reason: reasonFor(figures) };
}

/** Suggests a tolerance from how far the free ends are from other lines, and gives its evidence. It changes nothing. */
export function suggestTolerance(network: Network): ToleranceSuggestion {
  return decideTolerance(gatherEvidence(new Workspace(network)));
}
