// Keeps a doubled stretch once. Each path is first cut opposite the other's nodes, so that values pass only between
// pieces that lie side by side. The guest's pieces then go, and what is left of it is welded to the host.
//
//     host   ----------o--------------          -----o----o----o--------
//     guest       o---------o----o        =>                        \
//                                 \

import { compareDistances, interpolate, plan } from '../../geometry/positions.js';
import { Edits } from '../../network/edits.js';
import { agreeAsCopies, compareInputOrder, mergeCopies, type Part, sourcesOf } from '../../network/merge.js';
import type { Edge, End } from '../../network/types.js';
import { endOf, type Workspace } from '../../network/workspace.js';
import { noteLosses } from '../../properties/losses.js';
import { lastAtMost } from '../../support/search.js';
import type { Path, Station, Step } from '../alongside/paths.js';
import { closeWelds, cutAt, pinBeyond } from '../alongside/welds.js';
import type { Change } from '../change.js';
import type { RepairRules } from '../rules.js';
import type { Doubling } from './near-duplicates.js';

/** The edges of a path after it was cut, and the marks of their middles and their starts. */
interface Pieces {
  legs: End[];
  starts: number[];
  middles: number[];
}

function cutBoth(workspace: Workspace, edits: Edits, { rungs, step, welds }: Doubling, tolerance: number): void {
  const cutOpposite = (node: Station, other: Station): void => {
    if (
      node.path.nodeAt(node) !== undefined &&
      !other.path.nodesAround(other).some(({ mark }) => Math.abs(mark - other.mark) <= tolerance)
    )
      cutAt(workspace, edits, other);
  };
  for (const { a, b } of rungs) {
    cutOpposite(a, b);
    cutOpposite(b, a);
  }
  for (const { stays, moves } of welds) for (const station of [stays, moves]) cutAt(workspace, edits, station);
  const outward = (station: Station): Step => (station === rungs[0].b ? -step : step) as Step;
  for (const weld of welds)
    if (weld.moves === rungs[0].b || weld.moves === rungs[rungs.length - 1].b)
      pinBeyond(workspace, edits, weld, outward(weld.moves), tolerance);
}

function piecesAlong(path: Path, cuts: Map<Edge, Edge[]>): Pieces {
  const pieces: Pieces = { legs: [], starts: [], middles: [] };
  path.legs.forEach(({ edge, atStart }, n) => {
    const edges = cuts.get(edge) ?? [edge];
    let mark = path.marks[path.firsts[n]];
    for (const piece of atStart ? edges : edges.toReversed()) {
      pieces.legs.push(endOf(piece, atStart));
      pieces.starts.push(mark);
      pieces.middles.push(mark + piece.attributes.length / 2);
      mark += piece.attributes.length;
    }
  });
  return pieces;
}

/** For each piece of the host, the guest's pieces beside it. */
function pair({ rungs, step }: Doubling, host: Pieces, guest: Pieces): Map<Edge, Part[]> {
  const along = step > 0 ? rungs : rungs.toReversed();
  const marks = along.map(({ b }) => b.mark);
  const pairs = new Map<Edge, Part[]>();
  for (let n = lastAtMost(guest.middles, marks[0]) + 1; guest.middles[n] < marks[marks.length - 1]; n++) {
    const k = lastAtMost(marks, guest.middles[n]);
    const share = (guest.middles[n] - marks[k]) / (marks[k + 1] - marks[k]);
    const mark = along[k].a.mark + (along[k + 1].a.mark - along[k].a.mark) * share;
    const beside = host.legs[lastAtMost(host.starts, mark)];
    const { edge, atStart } = guest.legs[n];
    const part = { edge, opposite: (beside.atStart !== atStart) !== step < 0 };
    pairs.set(beside.edge, [...(pairs.get(beside.edge) ?? []), part]);
  }
  return pairs;
}

/**
 * As with exact duplicates, the earliest gives the direction and the values. A mere stub gives only its source, and so
 * does a last short piece of another kind, past the end of the host.
 */
function mergeInto(workspace: Workspace, host: Edge, guests: Part[]): ReturnType<typeof mergeCopies> {
  const isStub = ({ edge }: Part): boolean => compareDistances(2 * edge.attributes.length, host.attributes.length) < 0;
  const isCopy = (part: Part): boolean => !isStub(part) && agreeAsCopies(workspace.network, host, part);
  const parts = [{ edge: host, opposite: false }, ...guests.filter(isCopy)];
  parts.sort((p, q) => compareInputOrder(p.edge.attributes, q.edge.attributes));
  const turns = parts[0].opposite;
  const merged = mergeCopies(
    workspace.network,
    parts.map(({ edge, opposite }) => ({ edge, opposite: opposite !== turns })),
    turns ? host.coordinates.toReversed() : host.coordinates,
  );
  merged.attributes.origin ??= merged.attributes.sources[0];
  merged.attributes.sources = sourcesOf([host, ...guests.map(({ edge }) => edge)]);
  if (merged.attributes.origin === merged.attributes.sources[0]) delete merged.attributes.origin;
  for (const { edge } of guests) workspace.dropEdge(edge);
  workspace.dropEdge(host);
  const [source, target] = turns ? [host.target, host.source] : [host.source, host.target];
  workspace.addEdge(merged.attributes, source, target, host.directed, host);
  return merged;
}

export function keepOnce(
  workspace: Workspace,
  doublings: Doubling[],
  { tolerance }: RepairRules,
  kind: 'duplicate' | 'near duplicate',
): Change[] {
  const edits = new Edits(workspace);
  const cuts = new Map<Edge, Edge[]>();
  for (const doubling of doublings) cutBoth(workspace, edits, doubling, tolerance);
  edits.apply((edge, pieces) => cuts.set(edge, pieces));
  const known = new Map<Path, Pieces>();
  const piecesOn = ({ path }: Station): Pieces =>
    known.get(path) ?? (known.set(path, piecesAlong(path, cuts)).get(path) as Pieces);
  // A stretch that ends without a cut may share its last piece with another, and then waits for the next round.
  const changes = doublings.flatMap((doubling): Change[] => {
    const { rungs } = doubling;
    const pairs = [...pair(doubling, piecesOn(rungs[0].a), piecesOn(rungs[0].b))];
    const edges = pairs.flatMap(([host, guests]) => [host, ...guests.map(({ edge }) => edge)]);
    if (edges.length === 0 || new Set(edges).size < edges.length || edges.some((edge) => edge.dropped)) return [];
    const merges = pairs.map(([host, guests]) => mergeInto(workspace, host, guests));
    const change: Change = {
      kind,
      at: plan(middleOf(doubling)),
      sources: sourcesOf(edges),
      distance: rungs.reduce((most, { distance }) => Math.max(most, distance), 0),
      differed: [...new Set(merges.flatMap(({ differed }) => differed))],
    };
    return [
      noteLosses(
        change,
        merges.flatMap(({ losses }) => losses),
      ),
    ];
  });
  closeWelds(
    workspace,
    doublings.flatMap(({ welds }) => welds),
    tolerance,
  );
  return changes;
}

function middleOf({ rungs }: Doubling): number[] {
  const { path } = rungs[0].a;
  const mark = (rungs[0].a.mark + rungs[rungs.length - 1].a.mark) / 2;
  const index = Math.min(lastAtMost(path.marks, mark), path.points.length - 2);
  const [a, b] = [path.points[index], path.points[index + 1]];
  if (Math.abs(a[0] - b[0]) > 180) return a;
  return interpolate(a, b, (mark - path.marks[index]) / (path.marks[index + 1] - path.marks[index]) || 0);
}
