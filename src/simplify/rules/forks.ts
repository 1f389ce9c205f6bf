import { LANES } from '../limits.js';
import { angleBetween } from '../shapes/ruler.js';
import { type Arm, rootOf, type StreetMap } from '../streets/street-map.js';
import { headingOf, partnerOf } from '../streets/strokes.js';

/** Whether an arm branches off a road that goes on, at a slight angle. */
export function forksOff(map: StreetMap, arm: Arm): boolean {
  if (partnerOf(map, arm)) return false;
  const isBeside = (other: Arm): boolean => angleBetween(headingOf(arm), headingOf(other)) < LANES.fork;
  return map.roadsAt(rootOf(arm)).some((other) => other !== arm && isBeside(other) && partnerOf(map, other));
}
