// Faults hide one another: a duplicate hides a dangle, and a node beside a gap only looks false. So the repairs run on a
// copy, and what they find is reported. What remains on the copy is reported too, as matters for the user's judgement.

import type { Position } from 'geojson';
import { countConnectedComponents } from 'graphology-components';
import { PointTable } from '../geometry/point-table.js';
import { inclusive, plan } from '../geometry/positions.js';
import { sourcesOf } from '../network/merge.js';
import { aDistance, checkOptions } from '../network/options.js';
import { spaceOf } from '../network/space-of.js';
import type { Network } from '../network/types.js';
import { Workspace } from '../network/workspace.js';
import { checkAggregate } from '../repairs/aggregate.js';
import type { Change, ChangeKind } from '../repairs/change.js';
import { crossingPoints } from '../repairs/crossings.js';
import { findJunctions } from '../repairs/junctions.js';
import { Pipeline } from '../repairs/pipeline.js';
import { dropIslands, findComponents } from '../repairs/remove-islands.js';
import { REPAIR_RULES, type RepairOptions } from '../repairs/repair.js';
import { nearestOpening } from '../repairs/snap.js';
import { touchingVertices } from '../repairs/touching.js';

export interface DiagnoseOptions extends RepairOptions {
  /** How far from a line a dead end counts as a near miss. By default three times the tolerance. */
  nearMiss?: number;
}

export type FindingKind =
  | 'gap'
  | 'undershoot'
  | 'overshoot'
  | 'unsplit junction'
  | 'bare crossing'
  | 'false node'
  | 'duplicate'
  | 'island'
  | 'near miss';

export interface Finding {
  kind: FindingKind;
  at: Position;
  /** The indices of the input features involved, ascending. */
  sources: number[];
  distance?: number;
  reason: string;
  /** Whether `repair` would mend it, given the same options. */
  mendable: boolean;
}

export interface Counts {
  nodes: number;
  edges: number;
  components: number;
  length: number;
  deadEnds: number;
}

export interface Diagnosis {
  counts: Counts;
  findings: Finding[];
}

const MENDED: Record<ChangeKind, [FindingKind, (distance: string) => string]> = {
  gap: ['gap', (distance) => `Free ends are up to ${distance} from the node that they would share.`],
  undershoot: ['undershoot', (distance) => `A free end stops ${distance} short of the line ahead of it.`],
  snap: ['undershoot', (distance) => `A free end is ${distance} from a line, though it does not point at it.`],
  overshoot: ['overshoot', (distance) => `A free end runs ${distance} past a line.`],
  'unsplit junction': ['unsplit junction', () => 'Lines touch here, but have no node in common.'],
  crossing: ['bare crossing', () => 'Lines of one level cross without a shared vertex, as at a bridge.'],
  duplicate: ['duplicate', () => 'This stretch is drawn more than once.'],
  'false node': ['false node', () => 'Two lines meet here, and only continue one another.'],
  island: ['island', (distance) => `Lines of ${distance} in all are not connected to the largest component.`],
};

function spell(network: Network, distance = 0): string {
  return `${Number(distance.toPrecision(3))}${network.getAttribute('space') === 'geographic' ? ' m' : ' units'}`;
}

function findingOf(network: Network, { kind, at, sources, distance }: Change, mendable: boolean): Finding {
  const [name, reason] = MENDED[kind];
  return {
    kind: name,
    at,
    sources,
    ...(distance !== undefined && { distance }),
    reason: reason(spell(network, distance)),
    mendable,
  };
}

function countsOf(network: Network): Counts {
  return {
    nodes: network.order,
    edges: network.size,
    components: countConnectedComponents(network),
    length: network.reduceEdges((sum, _key, { length }) => sum + length, 0),
    deadEnds: network.reduceNodes((sum, node) => sum + Number(network.degree(node) === 1), 0),
  };
}

/** Closing a gap leaves a false node too, but that one is no fault of the input. */
function withoutNewFalseNodes(network: Network, changes: Change[]): Change[] {
  const space = spaceOf(network);
  const places = new PointTable();
  network.forEachNode((node, { x, y }) => {
    if (network.degree(node) === 2) places.add(space.canonicalX(x), y);
  });
  return changes.filter(({ kind, at }) => kind !== 'false node' || places.find(space.canonicalX(at[0]), at[1]) >= 0);
}

function bareCrossings(workspace: Workspace): Change[] {
  const sites = touchingVertices(workspace).concat(crossingPoints(workspace, workspace.edgesSince(0)));
  const { junctions } = findJunctions(workspace, sites, { crossings: true, stretches: true, portals: false });
  return junctions
    .filter(({ kind }) => kind === 'crossing')
    .map(({ kind, at, edges }) => ({ kind, at, sources: sourcesOf(edges) }));
}

function nearMisses(workspace: Workspace, tolerance: number, radius: number): Finding[] {
  const { network, space } = workspace;
  const reported = new Set<string>();
  return workspace.freeEnds().flatMap((end) => {
    const { level } = end.edge.attributes;
    const hit = nearestOpening(
      workspace,
      end,
      { tolerance: radius, barrier: undefined },
      (edge) => edge.attributes.level === level,
    );
    if (!hit) return [];
    const { landing, distance } = hit;
    // Two ends that miss each other are one finding.
    if (reported.has(`${workspace.nodeAt(landing.at)} ${end.node}`)) return [];
    reported.add(`${end.node} ${workspace.nodeAt(landing.at)}`);
    const why =
      distance > inclusive(space, tolerance, end.at)
        ? 'beyond the tolerance'
        : 'but the options or the shape of the lines keep them apart';
    const reason = `A free end is ${spell(network, distance)} from a line, ${why}.`;
    return {
      kind: 'near miss',
      at: plan(end.at),
      sources: sourcesOf([end.edge, landing.edge]),
      distance,
      reason,
      mendable: false,
    };
  });
}

/** Counts the network and locates its faults, without changing it. It takes the options of `repair`. */
export function diagnose(network: Network, options: DiagnoseOptions): Diagnosis {
  checkOptions('diagnose', options, { ...REPAIR_RULES, nearMiss: aDistance });
  spaceOf(network);
  const { tolerance, nearMiss = 3 * tolerance } = options;
  const workspace = new Workspace(network.copy());
  checkAggregate(workspace.edges, options.aggregate ?? {});
  const pipeline = new Pipeline(workspace, options);
  pipeline.run();
  const asked = options.minLength !== undefined || options.keepLargest;
  const faults = withoutNewFalseNodes(network, pipeline.changes).concat(
    asked ? dropIslands(workspace, options).changes : [],
  );
  const islands = findComponents(workspace)
    .slice(1)
    .map(({ edges, at, length }): Change => ({ kind: 'island', at, sources: sourcesOf(edges), distance: length }));
  const findings = faults
    .map((fault) => findingOf(network, fault, true))
    .concat(
      nearMisses(workspace, tolerance, nearMiss),
      bareCrossings(workspace)
        .concat(islands)
        .map((left) => findingOf(network, left, false)),
    );
  return { counts: countsOf(network), findings };
}
