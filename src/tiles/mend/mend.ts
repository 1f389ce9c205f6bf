// One task of a pass: a tile or a patch becomes an ordinary network, and the library's pipeline mends it.

import { localFindings } from '../../analysis/diagnose.js';
import { compareFindings, type Finding, rankOfFinding } from '../../analysis/finding.js';
import { layerOf } from '../../geojson/layers.js';
import { compareInputOrder } from '../../network/merge.js';
import type { Edge, NodeId } from '../../network/types.js';
import { Workspace } from '../../network/workspace.js';
import { sumLosses } from '../../properties/losses.js';
import { type Change, compareChanges, rankOfChange } from '../../repairs/change.js';
import type { IslandsResult } from '../../repairs/components/remove-islands.js';
import { watchJoins } from '../../repairs/mixed-joins.js';
import { Pipeline } from '../../repairs/pipeline.js';
import { namingFeatures } from '../partition/plan.js';
import type { Sections } from '../work/file.js';
import type { NodeTable } from '../work/node-table.js';
import { Streams } from '../work/streams.js';
import { Context, type Member, type Patch, RINGS, type TileRange } from './context.js';
import { type ClaimsAbout, Fates } from './fates.js';
import { taskCount, tilesOf } from './grouping.js';
import { type LinesAbout, LineWriter } from './lines.js';
import { type GuidesAbout, LocalGuides } from './local-guides.js';
import { networkOf, type Site } from './pass.js';
import { Runs } from './runs.js';
import { degreesOf, Skeleton, storeyOf } from './skeleton.js';

export interface MendedAbout extends ClaimsAbout, LinesAbout, GuidesAbout {
  /** The core's features, or parts of them, that are no edges. */
  others: number;
}

/** A change or a finding, with what it adds to the summary. */
export type Note<Item> = [item: Item, extras?: { losses: [string, number][]; joins: number; mixed: string[] }];

/** It stands for the islands' changes, which only the whole knows, and makes the pipeline go on as it would there. */
const ISLANDS: Change = { kind: 'island', at: [0, 0], sources: [] };

function dropKnownIslands(workspace: Workspace, islands: NodeTable | undefined, dropped: Edge[]): IslandsResult {
  const isOnIsland = (node: NodeId): boolean => {
    const { x, y } = workspace.nodeAttributes[node];
    return islands?.has(x, y, storeyOf(workspace, node)) === true;
  };
  for (const edge of islands ? workspace.edgesSince(0) : []) {
    if (!isOnIsland(edge.source) && !isOnIsland(edge.target)) continue;
    dropped.push(edge);
    workspace.dropEdge(edge);
  }
  workspace.sweep();
  return { changes: islands ? [ISLANDS] : [], dropped: layerOf(undefined, []) };
}

const inInputOrder = (edges: Edge[]): Edge[] => edges.sort((a, b) => compareInputOrder(a.attributes, b.attributes));

/** All that a task did. */
interface History {
  /** The edges that were drawn before any were merged, and the changes since. */
  drawn: Edge[];
  lateChanges: Change[];
  changes: Change[];
  /** The findings that are no changes. */
  remarks: Finding[];
  edges: Edge[];
  degrees: Int32Array;
  islands: Edge[];
}

function noteAll(
  fates: Fates,
  runs: Runs,
  { drawn, changes, lateChanges, remarks, edges, degrees, islands }: History,
): void {
  for (const edge of drawn) fates.noteDrawn(edge);
  for (const { at, kind, sources } of [...changes, ...remarks]) fates.noteAt(at, kind, sources);
  for (const { coordinates, source, target, attributes } of edges) {
    fates.noteAt(coordinates[0], degrees[source], attributes.sources);
    fates.noteAt(coordinates[coordinates.length - 1], degrees[target], attributes.sources);
  }
  for (const { sources } of [...lateChanges, ...remarks]) fates.noteDependence(sources);
  for (const { kind, sources } of changes)
    if (kind === 'false node' && sources.length === 2) runs.sets.join(sources[1], sources[0]);
  runs.addEdges(edges, degrees);
  fates.noteRuns(runs, [...changes, ...remarks]);
  fates.noteLines(edges.concat(islands));
}

function mendMembers(site: Site, members: Member[], tiles: TileRange | undefined): [MendedAbout, Sections] {
  const { plan, pass } = site;
  const { scale, margin, writing } = pass.about;
  const network = networkOf(site, members);
  const workspace = new Workspace(writing ? network : network.copy(), scale);
  const edgesAtFirst = workspace.edges.length;
  const ownAtFirst = workspace.edges.filter(({ attributes }) => members[attributes.sources[0]].inCore);
  const degreesAtFirst = degreesOf(workspace);
  const before = tiles && new Skeleton(workspace, members, ownAtFirst, degreesAtFirst);
  const runs = new Runs(members.length);
  runs.addEdges(workspace.edges, degreesAtFirst);
  const countJoins = watchJoins(network);

  const guides = new LocalGuides(site, members);
  const pipeline = new Pipeline(workspace, guides.options);
  const islands: Edge[] = [];
  pipeline.run(() => dropKnownIslands(workspace, pass.islands, islands));
  const changes = pipeline.changes.filter((change) => change !== ISLANDS);
  const edges = inInputOrder(workspace.edgesSince(0));
  // The search for findings goes on editing.
  const degrees = degreesOf(workspace);
  const findings = writing ? undefined : localFindings(network, workspace, changes, guides.options);

  const mark = pipeline.beforeMerging ?? { edges: workspace.edges.length, changes: changes.length };
  const drawn = workspace.edges.slice(edgesAtFirst, mark.edges);
  const remarks = findings?.filter(({ mendable }) => !mendable) ?? [];
  const fates = new Fates(members, pass.space, margin);
  noteAll(fates, runs, { drawn, changes, lateChanges: changes.slice(mark.changes), remarks, edges, degrees, islands });

  const streams = new Streams(plan.chunks);
  const isGiven = ({ sources }: { sources: number[] }): boolean => fates.gives(sources[0]);
  const note = (item: Change | Finding, rank: number, isFault: boolean): void => {
    const { joins, mixed } = countJoins(isFault ? [item as Change] : []);
    const losses = [...sumLosses([item])];
    const named = guides.renumbered({ ...item, sources: item.sources.map((n) => members[n].source) });
    const record: Note<typeof item> =
      joins + losses.length > 0 ? [named, { losses, joins, mixed: [...mixed.keys()] }] : [named];
    streams.to(`notes ${rank}`).value(named.sources[0], record);
  };
  if (findings)
    for (const each of findings.filter(isGiven).sort(compareFindings)) note(each, rankOfFinding(each), each.mendable);
  else for (const each of changes.filter(isGiven).sort(compareChanges)) note(each, rankOfChange(each), true);

  const given = edges.filter(({ attributes }) => isGiven(attributes));
  const after = new Skeleton(workspace, members, given, degrees);
  if (!writing && network.type !== 'undirected') after.addCourses(workspace, given);
  const lines = new LineWriter({ site, workspace, members, fates, skeleton: after, streams });
  lines.writeEnds(given);
  if (writing) lines.write(writing, edges, inInputOrder(islands));

  const { claims, about } = fates.claims();
  const others = network.getAttribute('others').filter(({ source }) => members[source].inCore).length;
  return [
    { ...about, ...lines.about(), ...guides.about(tiles, pipeline), others },
    { claims, ...before?.sections('before'), ...after.sections('after'), ...streams.sections() },
  ];
}

/** The numbers of the patches follow those of the tiles. */
export function mend(site: Site, number: number): void {
  const { folder, results, plan, pass } = site;
  const { margin, tilesInTask } = pass.about;
  const context = new Context(folder, plan, margin);
  const tiles = number < taskCount(plan, tilesInTask) ? tilesOf(plan, tilesInTask, number) : undefined;
  const members = tiles ? context.ofTiles(tiles, RINGS) : context.ofPatch(results.read<Patch>(`patch-${number}`).about);
  const [about, sections] = namingFeatures(
    (n) => members[n]?.source,
    () => mendMembers(site, members, tiles),
  );
  results.write(`mended-${number}`, about, sections);
}
