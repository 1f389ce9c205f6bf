// Faults hide one another: a duplicate hides a dangle, and a node beside a gap only looks false. So the repairs run on a
// copy, and what they find is reported. What remains on the copy is reported too, as matters for the user's judgement.

import type { FeatureCollection, Point } from 'geojson';
import { countConnectedComponents } from 'graphology-components';
import { plan } from '../geometry/positions.js';
import { sourcesOf } from '../network/merge.js';
import { spaceOf, withProfile } from '../network/space-of.js';
import type { Network } from '../network/types.js';
import { Workspace } from '../network/workspace.js';
import type { Change, ChangeKind } from '../repairs/change.js';
import { findComponents } from '../repairs/components/components.js';
import { islandChange } from '../repairs/components/remove-islands.js';
import { crossingPoints } from '../repairs/junctions/crossings.js';
import { findJunctions } from '../repairs/junctions/junctions.js';
import { touchingVertices } from '../repairs/junctions/touching.js';
import { REPAIR_RULES, type RepairOptions } from '../repairs/options.js';
import { Pipeline } from '../repairs/pipeline.js';
import { quote } from '../support/errors.js';
import { ExactSum } from '../support/exact-sum.js';
import { aDistance, checkOptions } from '../support/options.js';
import { directionFindings } from './directions.js';
import { twinFalseNodes, withoutNewFalseNodes } from './false-nodes.js';
import { compareFindings, type Finding, findingOf } from './finding.js';
import { nearMisses } from './near-misses.js';

export interface DiagnoseOptions extends RepairOptions {
  /** How far from a line a dead end counts as a near miss. By default three times the tolerance. */
  nearMiss?: number;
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

function countsOf(network: Network): Counts {
  return {
    nodes: network.order,
    edges: network.size,
    components: countConnectedComponents(network),
    length: network.reduceEdges((sum, _key, { length }) => sum.add(length), new ExactSum()).value,
    deadEnds: network.reduceNodes((sum, node) => sum + Number(network.degree(node) === 1), 0),
  };
}

function bareCrossings(workspace: Workspace): Change[] {
  const sites = touchingVertices(workspace).concat(crossingPoints(workspace, workspace.edgesSince(0)));
  const { junctions } = findJunctions(workspace, sites, { crossings: true, stretches: true, portals: false });
  return junctions
    .filter(({ kind }) => kind === 'crossing')
    .map(({ kind, at, edges }) => ({ kind, at, sources: sourcesOf(edges) }));
}

export function unreachedFindings(unreached: FeatureCollection<Point> | undefined): Finding[] {
  return (unreached?.features ?? []).map(({ geometry, properties }) => ({
    kind: 'unreached point',
    at: plan(geometry.coordinates),
    sources: [],
    reason: `No line is within the tolerance of this point, which has ${quote(properties)}.`,
    mendable: false,
  }));
}

const ROUGH: ChangeKind[] = ['near duplicate', 'near nodes', 'near touch', 'corner', 'spur'];
const ROUGH_STEPS = ['mergeNodes', 'removeSpurs', 'removeDuplicates', 'splitAtJunctions'] as const;

/** What `thorough` would go on to mend, with nothing to hold it back. This edits the copy further, so it is asked last. */
function roughFaults(mended: Workspace, options: RepairOptions): Change[] {
  if (options.thorough && !options.barrier && ROUGH_STEPS.every((step) => options[step] !== false)) return [];
  const pipeline = new Pipeline(mended, {
    ...options,
    ...Object.fromEntries(ROUGH_STEPS.map((step) => [step, true])),
    thorough: true,
    barrier: undefined,
    points: undefined,
    minLength: undefined,
    keepLargest: undefined,
    strong: undefined,
  });
  pipeline.run();
  return pipeline.changes.filter(({ kind }) => ROUGH.includes(kind));
}

export const DIAGNOSE_RULES = { ...REPAIR_RULES, nearMiss: aDistance };

export function nearMissOf({ tolerance, nearMiss = 3 * tolerance }: DiagnoseOptions): number {
  return nearMiss;
}

/** The findings that depend only on what is near them. `mended` holds a copy of the network, after the `changes`. */
export function localFindings(
  network: Network,
  mended: Workspace,
  changes: Change[],
  options: DiagnoseOptions,
): Finding[] {
  const profiled = withProfile(mended.network, options);
  const misses = nearMisses(mended, options.tolerance, nearMissOf(options));
  const left = withoutNewFalseNodes(network, twinFalseNodes(mended, profiled)).concat(
    bareCrossings(mended),
    roughFaults(mended, profiled),
  );
  return withoutNewFalseNodes(network, changes)
    .map((fault) => findingOf(network, fault, true))
    .concat(
      misses,
      left.map((fault) => findingOf(network, fault, false)),
    );
}

/** Counts the network and locates its faults, without changing it. It takes the options of `repair`. */
export function diagnose(network: Network, options: DiagnoseOptions): Diagnosis {
  checkOptions('diagnose', options, DIAGNOSE_RULES);
  spaceOf(network);
  const workspace = new Workspace(network.copy());
  const pipeline = new Pipeline(workspace, options);
  pipeline.run();
  const islands = findComponents(workspace)
    .slice(1)
    .map((island) => findingOf(network, islandChange(island), false));
  const directions = directionFindings(workspace);
  const findings = localFindings(network, workspace, pipeline.changes, options).concat(
    islands,
    directions,
    unreachedFindings(pipeline.placed?.unreached),
  );
  return { counts: countsOf(network), findings: findings.sort(compareFindings) };
}
