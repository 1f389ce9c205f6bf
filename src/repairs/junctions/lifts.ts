// A lift or a shaft may pass a floor on its way. It is cut there, and that floor's lines then join it as they join any end.

import type { Position } from 'geojson';
import { plan } from '../../geometry/positions.js';
import { isLift } from '../../network/levels.js';
import { sourcesOf } from '../../network/merge.js';
import { piecesOf } from '../../network/pieces.js';
import type { Edge } from '../../network/types.js';
import type { Workspace } from '../../network/workspace.js';
import type { Change } from '../change.js';
import { contactsAt } from './contacts.js';

/** A lift's course, cut at a height between its ends. */
function cutAt(line: Position[], z: number): Position[][] {
  const next = line.findIndex((vertex, i) => i > 0 && (vertex[2] - z) * (line[i - 1][2] - z) <= 0);
  const isVertex = line[next][2] === z;
  const stop = isVertex ? line[next] : line[next].with(2, z);
  return [
    [...line.slice(0, next), stop],
    [stop, ...line.slice(isVertex ? next + 1 : next)],
  ];
}

/** The lowest floor that a lift passes without a node. */
function passedFloor(workspace: Workspace, lift: Edge): { z: number; edge: Edge } | undefined {
  const { levels } = workspace;
  const [low, high] = [true, false]
    .map((atStart) => levels.ofEnd({ edge: lift, atStart }).z as number)
    .sort((a, b) => a - b);
  return contactsAt(workspace, plan(lift.coordinates[0]))
    .map(({ location }) => ({ edge: location.edge, ...levels.of(location) }))
    .flatMap(({ edge, level, z }) => (z !== undefined && level === lift.attributes.level ? { edge, z } : []))
    .filter(({ z }) => z > low && z < high && !levels.heightsAgree(z, low) && !levels.heightsAgree(z, high))
    .sort((a, b) => a.z - b.z)[0];
}

export function splitLifts(workspace: Workspace): Change[] {
  const changes: Change[] = [];
  if (workspace.levels.zTolerance === undefined) return changes;
  // The loop also visits the pieces that it adds.
  for (const lift of workspace.edges) {
    const floor = !lift.dropped && isLift(lift) && !lift.attributes.endLevels && passedFloor(workspace, lift);
    if (!floor) continue;
    const at = plan(lift.coordinates[0]);
    const [first, second] = piecesOf(workspace, lift, cutAt(lift.coordinates, floor.z));
    const stop = workspace.ensureNode(at, { level: lift.attributes.level, z: floor.z });
    workspace.dropEdge(lift);
    workspace.addEdge(first, lift.source, stop, lift.directed);
    workspace.addEdge(second, stop, lift.target, lift.directed);
    changes.push({ kind: 'unsplit junction', at, sources: sourcesOf([lift, floor.edge]) });
  }
  return changes;
}
