// What every command begins with: the network, and the library options that the flags stand for.

import type { Position } from 'geojson';
import type { ToleranceSuggestion } from '../analysis/tolerance/suggest-tolerance.js';
import { checkedFeatures, simpleGeometries } from '../geojson/features.js';
import { fromGeoJSON, type GeoJSONInput } from '../geojson/from-geojson.js';
import { semanticsOf } from '../network/space-of.js';
import type { Network } from '../network/types.js';
import type { Result } from '../repairs/change.js';
import { mixedJoinWarnings, watchJoins } from '../repairs/mixed-joins.js';
import { type PointsResult, pointWarnings } from '../repairs/points/split-at-points.js';
import { NetmendError } from '../support/errors.js';
import { NUMBER } from './flags/declaration.js';
import { type Flags, LAYERS } from './flags/index.js';
import { readGuide } from './inputs.js';
import { checkNames, namesOnLines, readOptionsOf, splitOnOf } from './meaning.js';
import { checkMemory, checkRoomForGraph } from './memory.js';
import type { Terminal } from './terminal.js';

type Reviewed = Result & Partial<PointsResult>;

export interface Job {
  input: string;
  network: Network;
  flags: Flags;
  options: Record<string, unknown>;
  terminal: Terminal;
  /** Where the tolerance was left to the data. */
  suggestion?: ToleranceSuggestion;
  /** Warns of what a repair did, or would do, that may not be what was meant. */
  review(result: Reviewed): void;
}

/** Memory and progress are looked at once in this many new edges. */
const EDGES_BETWEEN_CHECKS = 8192;

/** Holds the flags against the lines, before it passes on the `warnings` of reading them. */
export function checkNetwork(
  input: string,
  network: Network,
  flags: Flags,
  warnings: string[],
  terminal: Terminal,
): void {
  if (network.size > 0) checkNames(flags, namesOnLines(network), semanticsOf(network).meaning.structural);
  for (const message of warnings) terminal.warn(message);
  if (network.size > 0) return;
  const types = new Set(network.getAttribute('others').map(({ feature }) => feature.geometry?.type ?? 'null geometry'));
  const found = types.size === 0 ? 'It has no features.' : `Its features are: ${[...types].join(', ')}.`;
  throw new NetmendError(`${input === '-' ? 'Standard input' : input} has no lines that have a length. ${found}`);
}

async function positionsToKeep(texts: string[], flags: Flags, terminal: Terminal): Promise<Position[]> {
  const lists: Position[][] = [];
  for (const text of texts) {
    const parts = text.split(',').map((part) => part.trim());
    if (parts.length === 2 && parts.every((part) => NUMBER.test(part))) {
      lists.push([parts.map(Number)]);
      continue;
    }
    const { features } = checkedFeatures(await readGuide(text, 'keep', flags, terminal));
    const points = features
      .flatMap(({ geometry }) => simpleGeometries(geometry))
      .flatMap((each) =>
        each.type === 'Point' ? [each.coordinates] : each.type === 'MultiPoint' ? each.coordinates : [],
      )
      .filter((position) => position?.length >= 2);
    if (points.length === 0) throw new NetmendError(`--keep: ${text} has no points.`);
    lists.push(points);
  }
  return lists.flat();
}

/** `missed` are the positions of `--keep` at which no line has a vertex. */
export function warnOfMissed(missed: Position[], terminal: Terminal): void {
  const distinct = new Set(missed.map(([x, y]) => `${x},${y}`));
  if (distinct.size > 0)
    terminal.warn(
      `--keep: no line has a vertex exactly at ${distinct.size} of the positions, such as ${[...distinct][0]}.`,
    );
}

/** In tiles, `network` is only an example of the lines. */
export async function jobFor(
  input: string,
  network: Network,
  flags: Flags,
  optionNames: string[],
  terminal: Terminal,
): Promise<Job> {
  const { splitOnAll: _all, ...options } = Object.fromEntries(optionNames.map((name) => [name, flags[name]]));
  if ('splitOn' in options) options.splitOn = splitOnOf(flags, namesOnLines(network));
  for (const name of LAYERS)
    if (flags[name] !== undefined) options[name] = await readGuide(flags[name], name, flags, terminal);
  if (flags.keep) options.keep = await positionsToKeep(flags.keep, flags, terminal);
  const countJoins = watchJoins(network);
  const review = (result: Reviewed): void => {
    for (const message of [...mixedJoinWarnings(countJoins(result.changes)), ...pointWarnings(result)])
      terminal.warn(message);
  };
  return { input, network, flags, options, terminal, review };
}

/** It takes the document out of `read`, so that nothing holds the features once they are a graph. */
export async function startJob(
  input: string,
  read: { document: unknown },
  flags: Flags,
  optionNames: string[],
  terminal: Terminal,
): Promise<Job> {
  checkRoomForGraph(read.document);
  terminal.progress('Building the graph');
  const warnings: string[] = [];
  const network = fromGeoJSON(read.document as GeoJSONInput, {
    ...readOptionsOf(flags),
    onWarning: (message) => warnings.push(message),
  });
  read.document = undefined;
  checkNetwork(input, network, flags, warnings, terminal);
  const job = await jobFor(input, network, flags, optionNames, terminal);
  if (flags.keep) {
    const missed = new Map((job.options.keep as Position[]).map((at) => [`${at[0]},${at[1]}`, at]));
    network.forEachEdge((_edge, { coordinates }) => {
      for (const [x, y] of coordinates) missed.delete(`${x},${y}`);
    });
    warnOfMissed([...missed.values()], terminal);
  }

  let added = 0;
  network.on('edgeAdded', () => {
    if (++added % EDGES_BETWEEN_CHECKS !== 0) return;
    checkMemory();
    terminal.progress(`Repairing: ${added} lines redrawn`);
  });
  return job;
}
