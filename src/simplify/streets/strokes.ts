// A stroke is what a driver would call one road: streets that go on into one another at junctions. At each junction the
// two arms that are most nearly in line are paired first.
//
//              d
//     a----+---+----b        a-b is one stroke of three streets. c and d end at it.
//         /
//        c

import type { Position } from 'geojson';
import { STROKES } from '../limits.js';
import { angleBetween, type Vector } from '../shapes/ruler.js';
import { type Arm, leadsOut, otherArm, rootOf, type Street, type StreetMap } from './street-map.js';

export function placeAlong({ street, forward }: Arm, distance: number): Position {
  return street.course.at(forward ? distance : street.length - distance);
}

export function headingOf(arm: Arm, distance = STROKES.near): Vector {
  const { length, course } = arm.street;
  const reach = arm.street.first === arm.street.last ? Math.min(distance, length / 4) : distance;
  return course.ruler.heading(placeAlong(arm, 0), placeAlong(arm, reach));
}

/** By how much one turns who comes in along one arm and leaves along the other. */
export function turnBetween(a: Arm, b: Arm, distance = STROKES.near): number {
  return Math.PI - angleBetween(headingOf(a, distance), headingOf(b, distance));
}

function costOf(a: Arm, b: Arm, turn: number): number {
  const passes = (leadsOut(otherArm(a)) && leadsOut(b)) || (leadsOut(otherArm(b)) && leadsOut(a));
  if (!passes || turn > STROKES.sharpestTurn) return Infinity;
  const [first, second] = [a.street.roadClass, b.street.roadClass];
  const change = first.link === second.link ? STROKES.classStep * Math.abs(first.rank - second.rank) : STROKES.toLink;
  return Math.fround((turn + turnBetween(a, b, STROKES.far)) / 2 + change);
}

function pairUp(arms: Arm[]): void {
  const roads = arms.filter(({ street }) => !street.roadClass.path);
  const headings = roads.map((arm) => headingOf(arm));
  const pairs: { a: Arm; b: Arm; cost: number }[] = [];
  for (let i = 0; i < roads.length; i++) {
    for (let j = 0; j < i; j++) {
      // Where only paths join a road, it goes on however it turns.
      const cost =
        roads.length === 2 ? 0 : costOf(roads[i], roads[j], Math.PI - angleBetween(headings[i], headings[j]));
      if (cost < Infinity) pairs.push({ a: roads[i], b: roads[j], cost });
    }
  }
  for (const arm of arms) [arm.pairedAmong, arm.partner] = [arms, undefined];
  for (const { a, b } of pairs.sort((p, q) => p.cost - q.cost))
    if (!a.partner && !b.partner) [a.partner, b.partner] = [b, a];
}

/** The arm that is in line with this one at its root. */
export function partnerOf(map: StreetMap, arm: Arm): Arm | undefined {
  const arms = map.armsAt(rootOf(arm));
  if (arm.pairedAmong !== arms) pairUp(arms);
  return arm.pairedAmong === arms ? arm.partner : undefined;
}

export function runsStraightOn(map: StreetMap, arm: Arm): boolean {
  const partner = partnerOf(map, arm);
  return partner !== undefined && turnBetween(arm, partner) < STROKES.straight;
}

/** The arm and those that follow it in its stroke, until they are `length` long. */
export function strokeFrom(map: StreetMap, first: Arm, length = Infinity): Arm[] {
  const arms = [first];
  for (let walked = first.street.length; walked < length; ) {
    const next = partnerOf(map, otherArm(arms[arms.length - 1]));
    if (!next || next === first) break;
    arms.push(next);
    walked += next.street.length;
  }
  return arms;
}

export function strokeThrough(map: StreetMap, street: Street): Arm[] {
  const ahead = strokeFrom(map, street.arms[0]);
  const before = partnerOf(map, street.arms[0]);
  if (!before || before === otherArm(ahead[ahead.length - 1])) return ahead;
  return strokeFrom(map, before).map(otherArm).reverse().concat(ahead);
}

export const lengthOfArms = (arms: Arm[]): number => arms.reduce((sum, { street }) => sum + street.length, 0);
