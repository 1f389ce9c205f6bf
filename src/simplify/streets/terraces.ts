// Between terraced houses the blocks are as long and narrow as medians. They too are told by their company: strips of a
// like width that lie side by side, more of them than a boulevard has.

import type { NodeId } from '../../network/types.js';
import { FACES, TERRACES } from '../limits.js';
import { ORDINARY } from './classes.js';
import { type Island, ringOf } from './island.js';
import type { Street } from './street-map.js';

const cornersOf = ({ borders }: Island): NodeId[] => [...borders.keys()].flatMap(({ first, last }) => [first, last]);

/** At least one of its long sides is an ordinary street, and its corners are junctions, unlike those between ramps. */
function isStrip({ width, diameter, perimeter, borders }: Island): boolean {
  if (width < FACES.narrowestBlock || width > TERRACES.widest || diameter < 2 * width) return false;
  let ordinary = 0;
  for (const [{ roadClass }, length] of borders) if (roadClass.rank >= ORDINARY && !roadClass.link) ordinary += length;
  return ordinary > perimeter / 3 && ringOf(borders) !== undefined;
}

function neighboursOf(strip: Island, beside: Map<Street, Island[]>): Island[] {
  const shared = new Map<Island, number>();
  for (const [street, length] of strip.borders) {
    for (const other of beside.get(street) ?? []) {
      const common = Math.min(length, other.borders.get(street) as number);
      if (other !== strip) shared.set(other, (shared.get(other) ?? 0) + common);
    }
  }
  const isAlike = ({ width }: Island): boolean =>
    Math.max(width / strip.width, strip.width / width) <= TERRACES.widthRatio;
  return [...shared].flatMap(([other, length]) =>
    isAlike(other) && length > Math.max(strip.diameter, other.diameter) / 2 ? [other] : [],
  );
}

/** `known` holds corners of blocks that were found before, and gets those that are found now. */
export function terracesAmong(faces: Island[], known: Set<NodeId>): Set<Island> {
  const strips = new Set(faces.filter(isStrip));
  const blocks = new Set([...strips].filter((strip) => cornersOf(strip).every((node) => known.has(node))));
  const beside = new Map<Street, Island[]>();
  for (const strip of strips)
    for (const street of strip.borders.keys()) beside.set(street, [strip, ...(beside.get(street) ?? [])]);
  for (const first of strips) {
    const row = new Set([first]);
    for (const strip of row) for (const other of neighboursOf(strip, beside)) if (strips.delete(other)) row.add(other);
    const hasClasses = [...row].every(({ borders }) => [...borders.keys()].every(({ roadClass }) => roadClass.known));
    if (row.size < (hasClasses ? TERRACES.fewest : TERRACES.fewestUnclassed)) continue;
    for (const strip of row) {
      blocks.add(strip);
      for (const node of cornersOf(strip)) known.add(node);
    }
  }
  return blocks;
}
