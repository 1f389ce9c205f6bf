// What the figure and the report both show: the lines of one or two networks on one sheet, and marks by kind.

import type { GeoJsonProperties, Position } from 'geojson';
import type { Finding } from '../../analysis/finding.js';
import { type Box, emptyBox, extendBox } from '../../geometry/box.js';
import type { EdgeAttributes, Network } from '../../network/types.js';
import { Workspace } from '../../network/workspace.js';
import type { Change } from '../../repairs/change.js';
import { NetmendError } from '../../support/errors.js';
import { type Frame, frameAround, project, projectLine } from './frame.js';
import { inLegendOrder, type Kind } from './kinds.js';
import type { SceneOptions } from './options.js';
import type { Toned } from './palette.js';
import { componentRanks, touchingTones } from './tones.js';

export interface Stroke extends Toned {
  /** On the sheet. */
  path: Position[];
  /** Of the nodes at its start and its end. */
  degrees: number[];
  /** Whether it runs one way, from the start of its path. */
  oneway: boolean;
}

export interface Line extends Stroke {
  attributes: EdgeAttributes;
}

/** A node that stands for a point. */
export interface Point {
  /** On the sheet. */
  at: Position;
  id?: string | number;
  properties: GeoJsonProperties;
}

export type Role = 'change' | 'finding';

export interface Group<Mark = Change | Finding> {
  role: Role;
  kind: Kind;
  marks: Mark[];
}

export interface Scene {
  frame: Frame;
  /** On the sheet. It has some extent even when there is nothing in it. */
  box: Box;
  before?: Line[];
  after: Line[];
  points: Point[];
  groups: Group[];
}

function linesOf(workspace: Workspace, frame: Frame, runAsDrawn: boolean): Line[] {
  const tones = touchingTones(workspace);
  const ranks = componentRanks(workspace);
  return workspace.edges.map(({ coordinates, source, target, directed, attributes }, index) => ({
    path: projectLine(frame, coordinates),
    degrees: [workspace.degree(source), workspace.degree(target)],
    oneway: directed || runAsDrawn,
    tone: tones[index],
    component: ranks[index],
    attributes,
  }));
}

function pointsOf({ nodeAttributes }: Workspace, frame: Frame): Point[] {
  return nodeAttributes
    .filter(({ point }) => point)
    .map(({ x, y, point }) => ({ at: project(frame, [x, y]), id: point.id, properties: point.properties }));
}

function groupsOf(role: Role, marks: readonly (Change | Finding)[]): Group[] {
  return inLegendOrder(marks.map(({ kind }) => kind)).map((kind) => ({
    role,
    kind,
    marks: marks.filter((mark) => mark.kind === kind),
  }));
}

export function sceneOf(
  network: Network,
  { before, changes = [], findings = [] }: SceneOptions,
  chosen?: Frame,
): Scene {
  const now = new Workspace(network);
  const earlier = before && new Workspace(before);
  if (earlier && earlier.space !== now.space) {
    throw new NetmendError(`\`before\` is ${earlier.space.name}, but the network is ${now.space.name}.`);
  }
  const places = [...changes, ...findings].map(({ at }) => [at]);
  const courses = now.edges.concat(earlier?.edges ?? []).map(({ coordinates }) => coordinates);
  const frame = chosen ?? frameAround(now.space, courses.concat(places));
  // Where lines without a direction were turned, the way that they are drawn is what there is to see.
  const runAsDrawn = network.type === 'undirected' && changes.some(({ kind }) => kind === 'reversed');
  const lines = { before: earlier && linesOf(earlier, frame, runAsDrawn), after: linesOf(now, frame, runAsDrawn) };
  const box = emptyBox();
  for (const { path } of lines.after.concat(lines.before ?? [])) extendBox(box, path);
  for (const [at] of places) extendBox(box, [project(frame, at)]);
  return {
    frame,
    box: box[2] > box[0] || box[3] > box[1] ? box : [-1, -1, 1, 1],
    ...lines,
    points: pointsOf(now, frame),
    groups: groupsOf('change', changes).concat(groupsOf('finding', findings)),
  };
}
