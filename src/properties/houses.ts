// House numbers: 12, or with a block or a grid square in front, as in 108-01 and W156N1234.

import { numberIn, writtenLike } from './values.js';

const PREFIXED = /^([a-z\d]{0,12}[a-z-])(\d{1,9})$/i;

export function isHouseNumber(value: unknown): boolean {
  return Number.isInteger(numberIn(value)) || (typeof value === 'string' && PREFIXED.test(value));
}

export interface Houses {
  numbers: number[];
  /** Another house of the range, as its column would have it. */
  write(number: number): number | string;
}

/** Undefined unless the houses from the first to the last can be counted. */
export function rangeOfHouses(ends: unknown[]): Houses | undefined {
  const numbers = ends.map(numberIn);
  if (numbers.every(Number.isInteger)) return { numbers, write: (number) => writtenLike(ends[0], number) };
  const [first, last] = ends.map((end) => PREFIXED.exec(String(end)));
  if (!first || first[1] !== last?.[1]) return undefined;
  const digits = Math.min(first[2].length, last[2].length);
  return {
    numbers: [Number(first[2]), Number(last[2])],
    write: (number) => first[1] + String(number).padStart(digits, '0'),
  };
}

/** The last house before a cut and the first after it. A side of odd or of even numbers stays so. */
export function housesAround(from: number, to: number, fraction: number): number[] {
  const step = Math.sign(to - from) * ((to - from) % 2 === 0 ? 2 : 1);
  if (step === 0) return [from, from];
  const count = (to - from) / step + 1;
  const before = Math.min(Math.max(Math.round(fraction * count), 1), count - 1);
  return [from + (before - 1) * step, from + before * step];
}
