// Lines that lie on one another enclose no face, so a survey does not see them. Data has them where a street is drawn
// once each way, and edits make them where two lines are led to the same two nodes.

import { mergeCopies } from '../../network/merge.js';
import { semanticsOf } from '../../network/space-of.js';
import { twoWayAttributes } from '../../network/turn.js';
import type { Edge } from '../../network/types.js';
import { noteLosses } from '../../properties/losses.js';
import { put } from '../../properties/values.js';
import type { Change, ChangeKind } from '../../repairs/change.js';
import { drawCentreLine } from '../edits/centre-line.js';
import { changeOf, removeLane } from '../edits/junctions.js';
import { addTotals } from '../edits/totals.js';
import { DRAWING } from '../limits.js';
import { arePeers } from '../streets/classes.js';
import { compareStreets, type Street, type StreetMap } from '../streets/street-map.js';
import { Track, uphill } from '../streets/track.js';
import { pairOf } from './carriageways.js';
import { isSpare } from './slip-lanes.js';

/** Both run from the same node to the same node. */
function coincide(map: StreetMap, a: Track, b: Track): boolean {
  if (a.first !== b.first || a.last !== b.last || Math.abs(a.length - b.length) > DRAWING.precision) return false;
  const { levels } = map.workspace;
  const { level } = a.legs[0].edge.attributes;
  if ([...a.edges, ...b.edges].some((edge) => edge.attributes.level !== level || map.isFixed(edge))) return false;
  return [a.length / 2, ...a.course.stations, ...b.course.stations].every((station) => {
    const [p, q] = [a.course.at(station), b.course.at(station)];
    return (
      map.ruler.distance(p, q) <= DRAWING.precision &&
      levels.agree(levels.ofVertex(level, p), levels.ofVertex(level, q))
    );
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
  if (forward === undefined || own.path !== other.path) return undefined;
  const flow = map.flowOf(kept.legs[0]);
  const opens = flow !== 0 && flow !== map.flowOf({ edge: copy, forward });
  if (opens && !arePeers(own, other)) return undefined;
  const parts = [
    { edge, opposite: false },
    { edge: copy, opposite: forward !== kept.legs[0].forward },
  ];
  const { attributes, differed, losses } = mergeCopies(workspace.network, parts, edge.coordinates);
  // A duplicate adds nothing to a total, but a line that an edit has led onto another does.
  const { totals } = semanticsOf(workspace.network).roles;
  if (kind !== 'duplicate' && attributes.properties) {
    for (const name of totals) if (Object.hasOwn(attributes.properties, name)) put(attributes.properties, name, null);
    addTotals(
      totals,
      attributes.properties,
      parts.map((part) => ({ ...part, share: 1 })),
    );
  }
  map.forget(edge.source);
  map.forget(edge.target);
  workspace.dropEdge(edge);
  workspace.dropEdge(copy);
  const merged = opens ? twoWayAttributes(workspace.network, attributes) : attributes;
  workspace.addEdge(merged, edge.source, edge.target, edge.directed && !opens, edge);
  if (kind !== 'duplicate') for (const node of [edge.source, edge.target]) map.touch(node);
  const change = changeOf(map, kind, kept.course.at(kept.length / 2), [edge, copy]);
  return noteLosses({ ...change, differed }, losses);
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
      if (streets[i].stale || !coincide(map, street, streets[i])) continue;
      const bundle = pairOf(map, [street.arms[0]], [streets[i].arms[0]]);
      if (bundle) return drawCentreLine(map, bundle);
      const weak = street.roadClass.rank > streets[i].roadClass.rank ? street : streets[i];
      if (isSpare(map, weak)) return removeLane(map, weak);
    }
    return [];
  });
}
