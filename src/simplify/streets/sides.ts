import { type Arm, compareStreets, otherArm, type StreetMap } from './street-map.js';
import { lengthOfArms, partnerOf } from './strokes.js';

/** The streets of one stroke along an island. */
export interface Side {
  arms: Arm[];
  length: number;
  /** At how many of its two ends the stroke goes on. */
  goesOn: number;
  rank: number;
  link: boolean;
}

/** From the weakest to the strongest. */
export function sidesOf(map: StreetMap, ring: Arm[]): Side[] {
  const follows = (n: number): boolean => partnerOf(map, ring[n]) === otherArm(ring.at(n - 1) as Arm);
  const corners = ring.flatMap((_arm, n) => (follows(n) ? [] : [n]));
  if (corners.length === 0) corners.push(0);
  const twice = [...ring, ...ring];
  const sides = corners.map((corner, n): Side => {
    const arms = twice.slice(corner, corners[n + 1] ?? corners[0] + ring.length);
    return {
      arms,
      length: lengthOfArms(arms),
      goesOn: [arms[0], otherArm(arms[arms.length - 1])].filter((arm) => partnerOf(map, arm)).length,
      rank: Math.min(...arms.map(({ street }) => street.roadClass.rank)),
      link: arms.every(({ street }) => street.roadClass.link),
    };
  });
  return sides.sort(
    (a, b) =>
      a.goesOn - b.goesOn ||
      b.rank - a.rank ||
      Math.fround(b.length) - Math.fround(a.length) ||
      compareStreets(a.arms[0].street, b.arms[0].street),
  );
}
