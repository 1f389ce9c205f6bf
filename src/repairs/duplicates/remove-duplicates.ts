import type { Position } from 'geojson';
import { comparePositions, interpolate, lengthOf, plan, samePlace } from '../../geometry/positions.js';
import { fractionAlong, side } from '../../geometry/segments.js';
import type { Space } from '../../geometry/space.js';
import { compareInputOrder, mergeAttributes, tagsCanMerge } from '../../network/merge.js';
import type { Edge, Network } from '../../network/types.js';
import { Workspace } from '../../network/workspace.js';
import { agreeOn, differences } from '../../properties/values.js';
import { checkOptions, someNames } from '../../support/options.js';
import type { Change, Result } from '../change.js';
import { Parallels } from './parallels.js';

export interface RemoveDuplicatesOptions {
  /** Lines that differ in one of these properties are no duplicates. */
  splitOn?: string | readonly string[];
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

export function findDuplicates({ space, network }: Workspace, parallels: Edge[][], splitOn: string[]): Edge[][] {
  return parallels.flatMap((parallel) => {
    if (parallel.length === 2 && !sameLength(parallel[0], parallel[1])) return [];
    const bySignature = new Map<string, Edge[][]>();
    for (const edge of parallel) {
      const signature = signatureOf(space, edge);
      const groups = bySignature.get(signature) ?? [];
      const group = groups.find(
        ([first]) =>
          agreeOn(splitOn, first.attributes.properties, edge.attributes.properties) &&
          tagsCanMerge(network, first.attributes, edge.attributes),
      );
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
    const attributes = mergeAttributes(group);
    attributes.coordinates = fullestCourse(workspace.space, group);
    attributes.length = lengthOf(workspace.space, attributes.coordinates);
    const differed = new Set(
      group.flatMap((edge) => differences(kept.attributes.properties, edge.attributes.properties)),
    );
    for (const edge of group) workspace.dropEdge(edge);
    workspace.addEdge(attributes, kept.source, kept.target, kept.directed, kept);
    return {
      kind: 'duplicate',
      at: middleOf(kept.coordinates),
      sources: [...attributes.sources],
      differed: [...differed],
    };
  });
  workspace.sweep();
  return changes;
}

/** Keeps one of the edges that have the same course, with the sources and properties of all. */
export function removeDuplicates(network: Network, options: RemoveDuplicatesOptions = {}): Result {
  checkOptions('removeDuplicates', options, { splitOn: someNames });
  const workspace = new Workspace(network);
  const groups = findDuplicates(workspace, new Parallels(workspace).find(), [options.splitOn ?? []].flat());
  return { changes: applyDuplicates(workspace, groups) };
}
