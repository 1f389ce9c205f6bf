// Lines that lie on one another enclose no face, so a survey does not see them. Data has them where a street is drawn
// once each way, and edits make them where two lines are led to the same two nodes.

import { mergeCopies } from '../../network/merge.js';
import { twoWayAttributes } from '../../network/turn.js';
import type { Edge, EdgeAttributes } from '../../network/types.js';
import type { Change, ChangeKind } from '../../repairs/change.js';
import { absorbing } from '../edits/attributes.js';
import { drawCentreLine } from '../edits/centre-line.js';
import { Differences } from '../edits/differences.js';
import { changeOf, removeLane } from '../edits/junctions.js';
import { DRAWING, FACES } from '../limits.js';
import { arePeers } from '../streets/classes.js';
import { compareStreets, type Street, type StreetMap } from '../streets/street-map.js';
import { Track, uphill } from '../streets/track.js';
import { pairOf } from './carriageways.js';
import { isSpare } from './slip-lanes.js';

/** Both run from the same node to the same node. */
function coincide(map: StreetMap, a: Track, b: Track, reach = DRAWING.precision): boolean {
  if (a.first !== b.first || a.last !== b.last || Math.abs(a.length - b.length) > reach) return false;
  const { levels } = map.workspace;
  const { level } = a.legs[0].edge.attributes;
  if ([...a.edges, ...b.edges].some((edge) => edge.attributes.level !== level || map.isFixed(edge))) return false;
  return [a.length / 2, ...a.course.stations, ...b.course.stations].every((station) => {
    const [p, q] = [a.course.at(station), b.course.at(station)];
    return map.ruler.distance(p, q) <= reach && levels.agree(levels.ofVertex(level, p), levels.ofVertex(level, q));
  });
}

/** The first edge stays, with the bits of its course. */
function mergeEdges(map: StreetMap, kept: Track, copy: Edge, kind: ChangeKind): Change | undefined {
  const { workspace } = map;
  const { edge } = kept.legs[0];
  const forward = [true, false].find((way) =>
    coincide(map, kept, new Track(map.ruler, [{ edge: copy, forward: way }])),
  );
  const [own, other] = [map.classOf(edge), map.classOf(copy)];
  if (forward === undefined || ((own.path || other.path) && own !== other)) return undefined;
  const flow = map.flowOf(kept.legs[0]);
  const opens = flow !== 0 && flow !== map.flowOf({ edge: copy, forward });
  if (opens && !arePeers(own, other)) return undefined;
  const { network } = workspace;
  const part = { edge: copy, opposite: forward !== kept.legs[0].forward };
  const differences = new Differences();
  let merged: EdgeAttributes;
  // A duplicate adds nothing to a total or to the lanes, but a line that an edit has led onto another does.
  if (kind === 'duplicate') {
    const { attributes, differed, losses } = mergeCopies(network, [{ edge, opposite: false }, part], edge.coordinates);
    differences.add(differed, losses);
    merged = opens ? twoWayAttributes(network, attributes) : attributes;
  } else {
    const guest = { ...part, share: 1, peer: arePeers(own, other), line: copy };
    merged = absorbing(network, edge.attributes, [guest], opens, differences);
  }
  map.forget(edge.source);
  map.forget(edge.target);
  workspace.dropEdge(edge);
  workspace.dropEdge(copy);
  workspace.addEdge(merged, edge.source, edge.target, edge.directed && !opens, edge);
  if (kind !== 'duplicate') for (const node of [edge.source, edge.target]) map.touch(node);
  return differences.notedOn(changeOf(map, kind, kept.course.at(kept.length / 2), [edge, copy]));
}

/** Merges copies among edges that may run between the same nodes. An edge takes in one; its successor may take more. */
export function mergeCopiedEdges(map: StreetMap, parallels: Edge[][], kind: ChangeKind): Change[] {
  return parallels.flatMap((edges) => {
    const tracks = edges.map((edge) => new Track(map.ruler, uphill([{ edge, forward: true }])));
    const rankOf = ({ legs }: Track): number => map.classOf(legs[0].edge).rank;
    tracks.sort((a, b) => rankOf(a) - rankOf(b) || compareStreets(a, b));
    return tracks.flatMap((kept, n) => {
      for (let i = n + 1; i < tracks.length && !kept.legs[0].edge.dropped; i++) {
        const { edge } = tracks[i].legs[0];
        const change =
          !edge.dropped &&
          Math.abs(tracks[i].length - kept.length) <= DRAWING.precision &&
          mergeEdges(map, kept, edge, kind);
        if (change) return change;
      }
      return [];
    });
  });
}

/** The same for streets whose false nodes differ. Copies come next to each other in the order of their first places. */
export function mergeCopiedStreets(map: StreetMap, streets: Street[]): Change[] {
  return streets.flatMap((street, n) => {
    for (let i = n + 1; streets[i]?.first === street.first && !street.stale; i++) {
      if (streets[i].stale || !coincide(map, street, streets[i], FACES.flat)) continue;
      const bundle = pairOf(map, [street.arms[0]], [streets[i].arms[0]]);
      if (bundle) return drawCentreLine(map, bundle);
      const weak = street.roadClass.rank > streets[i].roadClass.rank ? street : streets[i];
      if (isSpare(map, weak)) return removeLane(map, weak);
    }
    return [];
  });
}
