// What every command begins with: the network, and the library options that the flags stand for.

import type { Position } from 'geojson';
import { checkedFeatures, simpleGeometries } from '../geojson/features.js';
import { fromGeoJSON, type GeoJSONInput } from '../geojson/from-geojson.js';
import type { Network } from '../network/types.js';
import { NetmendError, quote, suggest } from '../support/errors.js';
import { NUMBER } from './flags/declaration.js';
import { type Flags, LAYERS } from './flags/index.js';
import { readGuide, readInput } from './inputs.js';
import { checkMemory, checkRoomForGraph } from './memory.js';
import type { Terminal } from './terminal.js';

export interface Job {
  input: string;
  network: Network;
  flags: Flags;
  options: Record<string, unknown>;
  terminal: Terminal;
}

/** Memory and progress are looked at once in this many new edges. */
const EDGES_BETWEEN_CHECKS = 8192;

async function readNetwork(input: string, flags: Flags, terminal: Terminal): Promise<Network> {
  const geojson = await readInput(input, flags, terminal);
  checkRoomForGraph(geojson);
  terminal.progress('Building the graph');
  const oneway = flags.oneway === 'true' || flags.oneway;
  const warnings: string[] = [];
  const network = fromGeoJSON(geojson as GeoJSONInput, {
    space: flags.space,
    level: flags.level,
    oneway,
    onWarning: (message) => warnings.push(message),
  });
  if (network.size > 0 && flags.level !== undefined) checkProperty(network, '--level', flags.level);
  if (network.size > 0 && typeof oneway === 'string') checkProperty(network, '--oneway', oneway);
  for (const message of warnings) terminal.warn(message);
  if (network.size > 0) return network;
  const types = new Set(network.getAttribute('others').map(({ feature }) => feature.geometry?.type ?? 'null geometry'));
  const found = types.size === 0 ? 'It has no features.' : `Its features are: ${[...types].join(', ')}.`;
  throw new NetmendError(`${input === '-' ? 'Standard input' : input} has no lines that have a length. ${found}`);
}

function hasProperty(network: Network, name: string): boolean {
  return network.someEdge((_edge, { properties }) => properties !== null && Object.hasOwn(properties, name));
}

/** A misspelt name would silently do nothing. */
function checkProperty(network: Network, flag: string, name: string): void {
  if (hasProperty(network, name)) return;
  const known = new Set<string>();
  network.forEachEdge((_edge, { properties }) => {
    for (const each in properties) known.add(each);
  });
  const listed =
    known.size === 0
      ? ' They have no properties.'
      : ` They have ${[...known].slice(0, 12).map(quote).join(', ')}${known.size > 12 ? ' and more' : ''}.`;
  throw new NetmendError(`${flag}: no line has the property ${quote(name)}.${suggest(name, known) || listed}`);
}

async function positionsToKeep(
  network: Network,
  texts: string[],
  flags: Flags,
  terminal: Terminal,
): Promise<Position[]> {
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
  const positions = lists.flat();
  const missing = new Set(positions.map(([x, y]) => `${x},${y}`));
  network.forEachEdge((_edge, { coordinates }) => {
    for (const [x, y] of coordinates) missing.delete(`${x},${y}`);
  });
  if (missing.size > 0)
    terminal.warn(
      `--keep: no line has a vertex exactly at ${missing.size} of the positions, such as ${[...missing][0]}.`,
    );
  return positions;
}

export async function startJob(input: string, flags: Flags, optionNames: string[], terminal: Terminal): Promise<Job> {
  const network = await readNetwork(input, flags, terminal);
  const options = Object.fromEntries(optionNames.map((name) => [name, flags[name]]));
  // A comma separates names, unless it is part of one.
  const splitOn = flags.splitOn?.flatMap((text) => (hasProperty(network, text) ? text : text.split(',')));
  if (splitOn) options.splitOn = splitOn;
  for (const name of splitOn ?? []) checkProperty(network, '--split-on', name);
  for (const name of Object.keys(flags.aggregate ?? {})) {
    checkProperty(network, '--aggregate', name);
    if (name === flags.level || name === flags.oneway) {
      throw new NetmendError(
        `--aggregate would change the meaning of ${quote(name)}, which gives the lines their levels or directions.`,
      );
    }
  }
  for (const name of LAYERS)
    if (flags[name] !== undefined) options[name] = await readGuide(flags[name], name, flags, terminal);
  if (flags.keep) options.keep = await positionsToKeep(network, flags.keep, flags, terminal);

  let added = 0;
  network.on('edgeAdded', () => {
    if (++added % EDGES_BETWEEN_CHECKS !== 0) return;
    checkMemory();
    terminal.progress(`Repairing: ${added} lines redrawn`);
  });
  return { input, network, flags, options, terminal };
}
