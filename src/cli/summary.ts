// The few lines that tell what a command did.

import { countConnectedComponents } from 'graphology-components';
import { crsOf, unitOf } from '../geojson/crs.js';
import { semanticsOf } from '../network/space-of.js';
import type { Network, NetworkAttributes } from '../network/types.js';
import { sumLosses } from '../properties/losses.js';
import { PLAIN } from '../properties/meaning.js';
import { directionOf } from '../properties/oneway.js';
import { namesIn, ROLE_NAMES } from '../properties/roles.js';
import type { Change } from '../repairs/change.js';
import type { Job } from './job.js';

/** `toLocaleString` would load the locale tables, which takes longer than repairing a town. */
export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function spellAmount(amount: number): string {
  return amount < 1000 ? String(Number(amount.toPrecision(4))) : grouped(Math.round(amount));
}

export function row(label: string, text: string): string {
  return `${`${label}:`.padEnd(12)} ${text}`;
}

export function spaceRow(network: Network): string {
  if (network.getAttribute('space') === 'geographic')
    return row('space', 'geographic (longitude and latitude), distances in metres');
  const members = network.getAttribute('foreign')?.members;
  const [crs, unit = 'metres'] = [crsOf(members), unitOf(members)];
  const named = unit === 'metres' ? '' : ` (${unit})`;
  return row('space', `planar${crs ? ` (${crs.name})` : ''}, distances in the units of the file${named}`);
}

function spellKinds(counts: Map<string, number>): string {
  return (
    [...counts]
      .sort((a, b) => b[1] - a[1])
      .map(([kind, count]) => `${grouped(count)} ${kind}`)
      .join(', ') || 'none'
  );
}

export interface Size {
  edges: number;
  components: number;
  length: number;
}

export function sizeOf(network: Network): Size {
  const length = network.reduceEdges((sum, _key, edge) => sum + edge.length, 0);
  return { edges: network.size, components: countConnectedComponents(network), length };
}

const LINE_WIDTH = 100;

/** A list that goes on in further lines, up to `most` items. */
function listRows(label: string, items: string[], most: number): string[] {
  const shown = items.length > most ? [...items.slice(0, most), `and ${items.length - most} more`] : items;
  const lines: string[] = [];
  for (const [n, item] of shown.entries()) {
    const text = n < shown.length - 1 ? `${item},` : item;
    if (n > 0 && lines[lines.length - 1].length + text.length < LINE_WIDTH) lines[lines.length - 1] += ` ${text}`;
    else lines.push(text);
  }
  return lines.map((line, n) => (n === 0 ? row(label, line) : underRow(line)));
}

const underRow = (text: string): string => `${''.padEnd(12)} ${text}`;

/** The profile, and the roles that were recognised, as the flags that would give them. */
export function meaningRows({ profile, meaning = PLAIN }: Pick<NetworkAttributes, 'profile' | 'meaning'>): string[] {
  const { roles, recognised } = meaning;
  const found = ROLE_NAMES.flatMap((role) => {
    const entries = roles[role].map((entry) => [entry].flat()).filter(([name]) => recognised.includes(name));
    return entries.length === 0 ? [] : `${role} ${entries.map((names) => names.join(':')).join(', ')}`;
  });
  const directed = recognised.filter((name) => !namesIn(roles).includes(name));
  if (directed.length > 0)
    found.push(`directed tags ${directed.slice(0, 4).join(', ')}${directed.length > 4 ? ' and more' : ''}`);
  return [
    ...(profile ? [row('profile', profile)] : []),
    ...(found.length > 0 ? [row('recognised', found.join('; '))] : []),
  ];
}

export function countDiffered(changes: Iterable<Change>, counts = new Map<string, number>()): Map<string, number> {
  for (const { differed } of changes)
    if (differed) for (const name of differed) counts.set(name, (counts.get(name) ?? 0) + 1);
  return counts;
}

function spellShare(share: number): string {
  return share > 0 && share < 0.0001 ? '<0.01%' : `${Number((100 * share).toPrecision(2))}%`;
}

/** `counts` are the merges at which each property differed, and `losses` the length, of `length`, that lost it. */
export function differedRows(
  counts: Map<string, number>,
  losses: Map<string, number>,
  length: number,
  { meaning = PLAIN }: Pick<NetworkAttributes, 'meaning'>,
): string[] {
  const byName = [...counts.keys()].sort();
  const isId = (name: string): number => Number(meaning.roles.ids.includes(name));
  const lost = (name: string): number => losses.get(name) ?? 0;
  const commonest = [...counts.keys()].sort((a, b) => (counts.get(b) as number) - (counts.get(a) as number));
  const shares = byName
    .filter((name) => lost(name) > 0)
    .sort((a, b) => isId(a) - isId(b) || lost(b) - lost(a))
    .map((name, n) => {
      const share = spellShare(lost(name) / length);
      return n === 0 ? `${name} on ${share} of the length` : `${name} ${share}`;
    });
  if (byName.length === 0) return [];
  if (shares.length < byName.length) shares.push(shares.length === 0 ? 'none' : 'the others 0%');
  return [
    ...listRows(
      'differed',
      commonest.map((name) => `${name} (${grouped(counts.get(name) as number)})`),
      8,
    ),
    underRow('Merged lines keep one value of each. --split-on PROPERTY keeps them apart.'),
    ...listRows('value lost', shares, 40),
  ];
}

/** Tags that keep bridges and one-ways right do nothing unless they are named. */
export function unusedTags({ network, flags }: Pick<Job, 'network' | 'flags'>): string[] {
  const { levels, oneways } = semanticsOf(network).meaning;
  // The survey lists a column of another name only if it has one-way values.
  const { name } = oneways.find((column) => column.name !== 'oneway') ?? { name: 'oneway' };
  const asksLayer = levels.length === 0 && flags.endLevels === undefined;
  const asksOneway = network.type === 'undirected' && flags.oneway === undefined;
  let layer = false;
  let oneway = false;
  let highway = false;
  network.someEdge((_edge, { properties }) => {
    layer ||= asksLayer && Number(properties?.layer) ** 2 > 0;
    oneway ||= asksOneway && !!directionOf(properties?.[name]);
    highway ||= properties?.highway !== undefined;
    return layer === asksLayer && oneway === asksOneway && highway;
  });
  return [
    ...(layer ? [row('note', 'Lines have a "layer". Pass --level layer to keep bridges and tunnels apart.')] : []),
    ...(oneway ? [row('note', `Lines have a "${name}". Pass --oneway ${name} to keep their directions.`)] : []),
    ...(highway && (layer || oneway) ? [underRow('If this is OpenStreetMap data, pass --profile osm instead.')] : []),
  ];
}

function othersRow({ flags }: Job, count: number): string[] {
  return count === 0
    ? []
    : [row('not lines', `${grouped(count)} ${flags.others === false ? 'left out' : 'passed through'}`)];
}

/** What a repair did. A run in tiles has these figures too. */
export interface Tally {
  before: Size;
  after: Size;
  others: number;
  kinds: Map<string, number>;
  differed: Map<string, number>;
  losses: Map<string, number>;
}

export function tallyOf(network: Network, before: Size, changes: Change[]): Tally {
  const kinds = new Map<string, number>();
  for (const { kind } of changes) kinds.set(kind, (kinds.get(kind) ?? 0) + 1);
  const others = network.getAttribute('others').length;
  return {
    before,
    after: sizeOf(network),
    others,
    kinds,
    differed: countDiffered(changes),
    losses: sumLosses(changes),
  };
}

export function repairSummary(job: Job, { before, after, others, kinds, differed, losses }: Tally): string {
  return [
    spaceRow(job.network),
    ...meaningRows(job.network.getAttributes()),
    row('lines', `${grouped(before.edges)} -> ${grouped(after.edges)}`),
    row('components', `${grouped(before.components)} -> ${grouped(after.components)}`),
    ...othersRow(job, others),
    row('changes', spellKinds(kinds)),
    ...differedRows(differed, losses, before.length, job.network.getAttributes()),
    ...unusedTags(job),
  ].join('\n');
}
