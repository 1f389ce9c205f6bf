// How each kind of change or finding is shown.

import type { FindingKind } from '../../analysis/finding.js';
import type { ChangeKind } from '../../repairs/change.js';
import { LINE_COLORS } from './palette.js';

export type Kind = ChangeKind | FindingKind;

export interface KindStyle {
  color: string;
  /** What a change of the kind did. A finding brings its own reason. */
  done?: (distance: string) => string;
  /**
   * What to zoom to. By default a spot, whose `distance` is a fault's size. For an area that is its extent, and it has
   * its lines highlighted. Some kinds are about their whole lines.
   */
  about?: 'area' | 'lines';
  /** It moves no line, and thousands of it would bury the kinds that do. */
  routine?: true;
  /** As a change, it removes its lines, so nothing else on the map shows which way they ran. */
  removes?: true;
}

/** In the order of legends and lists: first the faults that break a route, last the bookkeeping. */
const STYLES = new Map<string, KindStyle>(
  Object.entries<KindStyle>({
    gap: { color: '#e5365f', done: (distance) => `Free ends moved up to ${distance} to share a node.` },
    corner: { color: '#d9480f', done: (distance) => `Two ends went up to ${distance} to where their courses meet.` },
    undershoot: { color: '#1fa565', done: (distance) => `A free end was extended by ${distance} to the line ahead.` },
    snap: { color: '#12a5b5', done: (distance) => `A free end was joined to a line ${distance} away.` },
    overshoot: { color: '#a464e0', done: (distance) => `A free end was cut back by ${distance}.` },
    'near nodes': { color: '#ae3ec9', done: (distance) => `Nodes moved up to ${distance} to become one.` },
    'near touch': { color: '#5c940d', done: (distance) => `A node or a bend was joined to a line ${distance} away.` },
    spur: { color: '#9c6b4f', done: (distance) => `A dead end of ${distance} was removed.` },
    'near miss': { color: '#f06a1d' },
    'unreached point': { color: '#c2255c' },
    reversed: { color: '#7950f2', about: 'lines', done: (distance) => `A line of ${distance} was turned round.` },
    trap: {
      color: '#d6336c',
      about: 'lines',
      removes: true,
      done: (distance) => `Lines of ${distance} in all, which one-ways cut off, were removed.`,
    },
    island: {
      color: '#e055ad',
      about: 'lines',
      removes: true,
      done: (distance) => `Unconnected lines of ${distance} in all were removed.`,
    },
    roundabout: { color: '#e5365f', about: 'area', done: (size) => `A roundabout ${size} across is now one junction.` },
    'dual carriageway': {
      color: '#1fa565',
      about: 'area',
      done: () => 'Carriageways that ran side by side are now one centre line.',
    },
    'slip lane': { color: '#a464e0', about: 'area', done: (length) => `A slip lane or ramp of ${length} was removed.` },
    'turning loop': { color: '#12a5b5', about: 'area', done: (size) => `A turning loop of ${size} is now a dead end.` },
    intersection: {
      color: '#d9480f',
      about: 'area',
      done: (distance) => `Junctions moved up to ${distance} to become one.`,
    },
    'near duplicate': {
      color: '#0c8599',
      done: (distance) => `Lines that ran up to ${distance} apart now share one course.`,
    },
    duplicate: {
      color: '#b8860b',
      about: 'lines',
      done: () => 'A stretch that was drawn more than once is now one line.',
    },
    crossing: { color: '#8a9a1b', done: () => 'Lines that crossed here now share a node.' },
    'bare crossing': { color: '#8a9a1b' },
    point: { color: '#0ca678', routine: true, done: (distance) => `A point got a node ${distance} from it.` },
    'unsplit junction': { color: '#5b7cfa', routine: true, done: () => 'Lines that touched here now share a node.' },
    'false node': {
      color: '#8b95a3',
      routine: true,
      done: () => 'Two lines that only continued one another are now one.',
    },
  }),
);

/** Users may mark places with kinds of their own. */
export function styleOf(kind: Kind): KindStyle {
  return STYLES.get(kind) ?? { color: LINE_COLORS[0] };
}

/** A kind that has no style of its own comes last. */
export function inLegendOrder(kinds: Iterable<Kind>): Kind[] {
  const order = [...STYLES.keys()];
  const rank = (kind: Kind): number => (STYLES.has(kind) ? order.indexOf(kind) : order.length);
  return [...new Set(kinds)].sort().sort((a, b) => rank(a) - rank(b));
}
