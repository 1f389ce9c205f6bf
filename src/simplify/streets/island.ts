import type { NodeId } from '../../network/types.js';
import { FACES, ROUNDABOUTS } from '../limits.js';
import type { RingShape } from '../shapes/rings.js';
import { type Arm, otherArm, rootOf, type Street, tipOf } from './street-map.js';

export interface Island extends RingShape {
  /** False for a face that is too wide for an ordinary street, but may be a motorway's median or a large roundabout. */
  narrow: boolean;
  /** The streets that border it, each with the length along which it does. */
  borders: Map<Street, number>;
  /** Its streets in order, each from its root to its tip. None if a corner of it is a crossing, and no junction. */
  ring: Arm[] | undefined;
  /** Whether it borders a narrow island. */
  hasNeighbour: boolean;
}

/** A long strip with the roads of a motorway along most of it. */
export function isWideMedian({ width, area, perimeter, borders }: Island): boolean {
  if (width > FACES.widestMedian || area < FACES.medianAspect * width ** 2) return false;
  let length = 0;
  for (const [{ roadClass }, along] of borders) if (roadClass.link || roadClass.rank <= FACES.wideRank) length += along;
  return length > 0.7 * perimeter;
}

export const isRound = ({ roundness, diameter }: RingShape): boolean =>
  roundness >= ROUNDABOUTS.roundness && diameter <= ROUNDABOUTS.large;

/** The streets round a face in order, if each borders it from end to end. */
export function ringOf(borders: Map<Street, number>): Arm[] | undefined {
  const leaving = new Map<NodeId, Arm[]>();
  for (const [street, length] of borders) {
    if (Math.abs(length - street.length) > 1e-3 * street.length) return undefined;
    for (const arm of street.arms) leaving.set(rootOf(arm), [...(leaving.get(rootOf(arm)) ?? []), arm]);
  }
  if ([...leaving.values()].some((arms) => arms.length !== 2)) return undefined;
  const ring = [[...borders.keys()][0].arms[0]];
  for (let last = ring[0]; tipOf(last) !== rootOf(ring[0]); ring.push(last))
    last = leaving.get(tipOf(last))?.find((arm) => arm !== otherArm(last)) as Arm;
  return ring.length === borders.size ? ring : undefined;
}
