// In an old town the blocks are as small as islands. They are told by their company: square-cornered faces that lie all
// round a junction, with more like them beside. Where two boulevards cross there are a few such faces too, but medians
// lead up to those.

import type { NodeId } from '../../network/types.js';
import { FACES } from '../limits.js';
import { angleBetween } from '../shapes/ruler.js';
import { thinned } from '../shapes/smoothing.js';
import type { Island } from './island.js';
import { rootOf, type Street, type StreetMap, stepsOf } from './street-map.js';
import { pointsOf } from './track.js';

const isLong = ({ width, diameter }: Island): boolean => diameter > FACES.blockAspect * width;
const cornersOf = ({ ring = [] }: Island): NodeId[] => ring.map(rootOf);

function looksLikeBlock({ ruler }: StreetMap, island: Island): boolean {
  const { ring, narrow, width } = island;
  if (!ring || !narrow || width < FACES.narrowestBlock || isLong(island)) return false;
  const outline = thinned(ruler, pointsOf(ring.flatMap(stepsOf)), width / 8);
  const headings = outline.slice(1).map((point, i) => ruler.heading(outline[i], point));
  const turns = headings.map((heading, i) => angleBetween(headings[(i + 1) % headings.length], heading));
  return turns.filter((turn) => Math.abs(turn - Math.PI / 2) < FACES.squareness).length >= 3;
}

/** `known` holds corners of small blocks that were found before, and gets those that are found now. */
export function smallBlocksAmong(map: StreetMap, islands: Island[], known: Set<NodeId>): Set<Island> {
  const candidates = new Set(islands.filter((island) => looksLikeBlock(map, island)));
  const beside = new Map<Street, Island[]>();
  for (const island of islands)
    for (const street of island.borders.keys()) beside.set(street, [island, ...(beside.get(street) ?? [])]);
  const around = new Map<NodeId, number>();
  for (const node of [...candidates].flatMap(cornersOf)) around.set(node, (around.get(node) ?? 0) + 1);
  const isAmid = (node: NodeId): boolean => (around.get(node) as number) >= Math.max(3, map.roadsAt(node).length);
  const blocks = new Set<Island>();
  for (const first of candidates) {
    const quarter = new Set([first]);
    const medians = new Set<Island>();
    for (const block of quarter) {
      for (const other of [...block.borders.keys()].flatMap((street) => beside.get(street) ?? [])) {
        if (candidates.delete(other)) quarter.add(other);
        else if (other.narrow && isLong(other)) medians.add(other);
      }
    }
    const corners = [...quarter].flatMap(cornersOf);
    const isQuarter = corners.some(isAmid) && quarter.size > medians.size + 3;
    if (!isQuarter && ![...quarter].some((block) => cornersOf(block).every((node) => known.has(node)))) continue;
    for (const block of quarter) blocks.add(block);
    for (const node of corners) known.add(node);
  }
  return blocks;
}
