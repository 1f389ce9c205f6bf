// The few lines that tell what a command did.

import { countConnectedComponents } from 'graphology-components';
import { readCrs } from '../geojson/crs.js';
import type { Network } from '../network/types.js';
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
  const crs = readCrs(network.getAttribute('foreign')?.members.crs);
  return row('space', `planar${crs ? ` (${crs.name})` : ''}, distances in the units of the file`);
}

export function countByKind(items: { kind: string }[]): string {
  const counts = new Map<string, number>();
  for (const { kind } of items) counts.set(kind, (counts.get(kind) ?? 0) + 1);
  return (
    [...counts]
      .sort((a, b) => b[1] - a[1])
      .map(([kind, count]) => `${grouped(count)} ${kind}`)
      .join(', ') || 'none'
  );
}

export interface Size {
  lines: number;
  components: number;
}

export function sizeOf(network: Network): Size {
  return { lines: network.size, components: countConnectedComponents(network) };
}

function differedRow(changes: Change[]): string[] {
  const counts = new Map<string, number>();
  for (const { differed } of changes)
    if (differed) for (const name of differed) counts.set(name, (counts.get(name) ?? 0) + 1);
  if (counts.size === 0) return [];
  const names = [...counts].sort((a, b) => b[1] - a[1]);
  const shown = names.slice(0, 8).map(([name, count]) => `${name} (${grouped(count)})`);
  if (names.length > shown.length) shown.push(`and ${names.length - shown.length} more`);
  return [
    row('differed', `${shown.join(', ')}`),
    `${''.padEnd(12)} Merged lines keep one value of each. --split-on PROPERTY keeps them apart.`,
  ];
}

/** Tags that keep bridges and one-ways right do nothing unless they are named. */
export function unusedTags({ network, flags }: Job): string[] {
  let layer = false;
  let oneway = false;
  network.someEdge((_edge, { properties }) => {
    layer ||= flags.level === undefined && Number(properties?.layer) ** 2 > 0;
    oneway ||=
      flags.oneway === undefined &&
      /^(yes|true|-?1)$/i.test(typeof properties?.oneway === 'object' ? '' : (properties?.oneway ?? ''));
    return layer && oneway;
  });
  return [
    ...(layer ? [row('note', 'Lines have a "layer". Pass --level layer to keep bridges and tunnels apart.')] : []),
    ...(oneway ? [row('note', 'Lines have a "oneway". Pass --oneway oneway to keep their directions.')] : []),
  ];
}

function othersRow({ network, flags }: Job): string[] {
  const count = network.getAttribute('others').length;
  return count === 0
    ? []
    : [row('not lines', `${grouped(count)} ${flags.others === false ? 'left out' : 'passed through'}`)];
}

export function repairSummary(job: Job, before: Size, changes: Change[]): string {
  const after = sizeOf(job.network);
  return [
    spaceRow(job.network),
    row('lines', `${grouped(before.lines)} -> ${grouped(after.lines)}`),
    row('components', `${grouped(before.components)} -> ${grouped(after.components)}`),
    ...othersRow(job),
    row('changes', countByKind(changes)),
    ...differedRow(changes),
    ...unusedTags(job),
  ].join('\n');
}
