// Every colour is a middle tone, so that one picture reads on a white page and on a dark one.

import type { FindingKind } from '../../analysis/finding.js';
import type { ChangeKind } from '../../repairs/change.js';

export const LINE_COLORS = ['#3580d6', '#e5484d', '#1fa565', '#a464e0', '#e08a00', '#12a5b5', '#e055ad', '#8a9a1b'];
export const BEFORE_COLOR = '#f5a623';
export const NEUTRAL_COLOR = '#7d8590';

export type Kind = ChangeKind | FindingKind;

/** In the order of legends and lists: first the faults that break a route, last the bookkeeping. */
const KIND_COLORS = new Map<string, string>(
  Object.entries({
    gap: '#e5365f',
    undershoot: '#1fa565',
    snap: '#12a5b5',
    overshoot: '#a464e0',
    'near miss': '#f06a1d',
    island: '#e055ad',
    duplicate: '#b8860b',
    crossing: '#8a9a1b',
    'bare crossing': '#8a9a1b',
    'unsplit junction': '#5b7cfa',
    'false node': '#8b95a3',
  }),
);

export function kindColor(kind: Kind): string {
  return KIND_COLORS.get(kind) ?? LINE_COLORS[0];
}

/** A kind that has no colour of its own comes last. */
export function inLegendOrder(kinds: Iterable<Kind>): Kind[] {
  const order = [...KIND_COLORS.keys()];
  const rank = (kind: Kind): number => (KIND_COLORS.has(kind) ? order.indexOf(kind) : order.length);
  return [...new Set(kinds)].sort().sort((a, b) => rank(a) - rank(b));
}

export type ColorBy = 'none' | 'line' | 'component';

export interface Toned {
  tone: number;
  component: number;
}

/** The longest component keeps the first colour to itself, so every island stands out from it. */
export function colorOf({ tone, component }: Toned, colorBy: ColorBy, plain: string): string {
  if (colorBy === 'none') return plain;
  if (colorBy === 'line') return LINE_COLORS[tone];
  return LINE_COLORS[component && 1 + ((component - 1) % (LINE_COLORS.length - 1))];
}
