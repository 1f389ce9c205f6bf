import type { Position } from 'geojson';
import { comparePositions, interpolate, plan, samePlace } from '../../geometry/positions.js';
import { fractionAlong, side } from '../../geometry/segments.js';
import type { Space } from '../../geometry/space.js';
import { type CopyRules, compareInputOrder, mayBeCopies, mergeCopies, type Part } from '../../network/merge.js';
import type { Edge, Network, NodeId } from '../../network/types.js';
import { Workspace } from '../../network/workspace.js';
import { aSplitOn, type SplitOn } from '../../properties/compare.js';
import { noteLosses } from '../../properties/losses.js';
import { aDistance, checkOptions } from '../../support/options.js';
import { LadderWatch } from '../alongside/ladder-watch.js';
import { type Change, type Result, untilSettled } from '../change.js';
import { rulesOf } from '../rules.js';
import { NodeMerger } from '../slivers/merge-nodes.js';
import { keepOnce } from './keep-once.js';
import { findNearDuplicates, junctionsOfCopies } from './near-duplicates.js';
import { Parallels } from './parallels.js';

export interface RemoveDuplicatesOptions {
  /** Lines that differ in one of these properties are no duplicates. */
  splitOn?: SplitOn;
  /** Also keeps once what runs this close together, whole or in part. By default courses must be the same. */
  tolerance?: number;
}

/** The vertices that give a line its shape: no repeats, and none in the middle of a straight stretch. */
function cornersOf(space: Space, line: Position[]): Position[] {
  const corners: Position[] = [];
  for (const vertex of line) {
    const last = corners.at(-1);
    if (last && samePlace(space, last, vertex)) continue;
    const before = corners.at(-2);
    if (last && before && side(before, last, vertex) === 0 && fractionAlong(before, last, vertex) > 1) corners.pop();
    corners.push(vertex);
  }
  return corners;
}

/** Of a line and its reverse, exactly one runs downhill in the order of positions, unless they are the same. */
function descends(corners: Position[]): boolean {
  let order = 0;
  for (let i = 0; order === 0 && i < corners.length; i++)
    order = comparePositions(corners[i], corners[corners.length - 1 - i]);
  return order > 0;
}

/** The course of the copy that has Z and M, or else the most vertices, in the direction of the first. */
function fullestCourse(space: Space, group: Edge[]): Position[] {
  const axes = group.map(({ coordinates }) => coordinates.reduce((most, vertex) => Math.max(most, vertex.length), 0));
  const isFuller = (i: number, j: number): boolean =>
    (axes[i] - axes[j] || group[i].coordinates.length - group[j].coordinates.length) > 0;
  const fullest = axes.reduce((best, _axes, i) => (isFuller(i, best) ? i : best), 0);
  const [first, course] = [group[0].coordinates, group[fullest].coordinates];
  return fullest === 0 || descends(cornersOf(space, first)) === descends(cornersOf(space, course))
    ? course
    : course.toReversed();
}

/** Equal for duplicates. */
function signatureOf(space: Space, { coordinates, directed, attributes }: Edge): string {
  const corners = cornersOf(space, coordinates);
  let signature = `${directed} ${attributes.level}`;
  for (const [x, y] of !directed && descends(corners) ? corners.reverse() : corners) signature += ` ${x} ${y}`;
  return signature;
}

/** Loosely, as extra vertices change a length on the sphere a little. It spares most pairs their signatures. */
function sameLength({ attributes: a }: Edge, { attributes: b }: Edge): boolean {
  return Math.abs(a.length - b.length) <= 0.01 * a.length;
}

/** How a copy lies beside the first of its group. */
function partBeside(space: Space, first: Edge, edge: Edge): Part {
  if (edge.source !== edge.target) return { edge, opposite: edge.source !== first.source };
  const runsDown = ({ coordinates }: Edge): boolean => descends(cornersOf(space, coordinates));
  return { edge, opposite: runsDown(first) !== runsDown(edge) };
}

export function findDuplicates(workspace: Workspace, parallels: Edge[][], rules: CopyRules): Edge[][] {
  const { space } = workspace;
  return parallels.flatMap((parallel) => {
    if (parallel.length === 2 && !sameLength(parallel[0], parallel[1])) return [];
    const bySignature = new Map<string, Edge[][]>();
    for (const edge of parallel) {
      const signature = signatureOf(space, edge);
      const groups = bySignature.get(signature) ?? [];
      const group = groups.find(([first]) => mayBeCopies(workspace, first, partBeside(space, first, edge), rules));
      if (group) group.push(edge);
      else groups.push([edge]);
      bySignature.set(signature, groups);
    }
    return [...bySignature.values()].flat().filter((group) => group.length > 1);
  });
}

/** A point on the line that is no node, so that a map shows which line is meant. */
export function middleOf(line: Position[]): Position {
  const half = line.length >> 1;
  return plan(
    line.length > 2 ? line[half] : interpolate(line[0], line[1], Math.abs(line[0][0] - line[1][0]) > 180 ? 0 : 0.5),
  );
}

/** Keeps the copy that came first in the input. */
export function applyDuplicates(workspace: Workspace, groups: Edge[][]): Change[] {
  const changes = groups.map((group): Change => {
    const [kept] = group.sort((a, b) => compareInputOrder(a.attributes, b.attributes));
    const parts = group.map((edge) => partBeside(workspace.space, kept, edge));
    const { attributes, differed, losses } = mergeCopies(
      workspace.network,
      parts,
      fullestCourse(workspace.space, group),
    );
    for (const edge of group) workspace.dropEdge(edge);
    workspace.addEdge(attributes, kept.source, kept.target, kept.directed, kept);
    const at = middleOf(kept.coordinates);
    return noteLosses<Change>({ kind: 'duplicate', at, sources: [...attributes.sources], differed }, losses);
  });
  workspace.sweep();
  return changes;
}

/** Keeps one of the edges that have the same course, with the sources and properties of all. */
export function removeDuplicates(network: Network, options: RemoveDuplicatesOptions = {}): Result {
  checkOptions('removeDuplicates', options, { splitOn: aSplitOn, tolerance: aDistance });
  const workspace = new Workspace(network);
  const rules = rulesOf(workspace, options);
  const parallels = new Parallels(workspace);
  const exact = (): Change[] => applyDuplicates(workspace, findDuplicates(workspace, parallels.find(), rules));
  if (rules.tolerance === 0) return { changes: exact() };
  const ladders = new LadderWatch(workspace, rules);
  const merger = new NodeMerger(workspace, rules);
  const near = (): Change[] =>
    keepOnce(workspace, findNearDuplicates(workspace, ladders.survey().ladders, rules), rules, 'near duplicate');
  const junctions = (): Change[] => {
    const pairs = junctionsOfCopies(workspace, ladders.survey().ladders, rules);
    const allows = (a: NodeId, b: NodeId): boolean => !!pairs.get(a)?.includes(b);
    return merger.merge([...pairs.keys()], { takesPart: (node) => pairs.has(node), allows }).changes;
  };
  return { changes: untilSettled([exact, near, junctions]) };
}
