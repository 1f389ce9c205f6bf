// Distances are counted in fixed bins, ten to each power of ten, so the counts of several parts of a network add up.
// Each bin ends at a round number, which is what a suggestion then is.

const STEPS = [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8];
const LEAST_POWER = -12;
const POWERS = 20;

/** The greatest distance in each bin. */
export const BIN_ENDS: number[] = Array.from({ length: POWERS * STEPS.length }, (_, bin) =>
  Number(`${STEPS[bin % STEPS.length]}e${Math.floor(bin / STEPS.length) + LEAST_POWER}`),
);

/** So many bins on, distances are about twice as large. */
export const OCTAVE = 3;

export function binOf(distance: number): number {
  const bin = BIN_ENDS.findIndex((end) => distance <= end);
  return bin < 0 ? BIN_ENDS.length - 1 : bin;
}
