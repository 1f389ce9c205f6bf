// Foul and storm pipes run side by side, and a gap between them looks like any other. Many joins between lines that
// differ in a property on which connected lines nearly always agree are a sign that the file holds separate systems.

import type { GeoJsonProperties } from 'geojson';
import { semanticsOf } from '../network/space-of.js';
import type { Network } from '../network/types.js';
import { isEmpty, own } from '../properties/values.js';
import { quote } from '../support/errors.js';
import type { Change, ChangeKind } from './change.js';

const JOINS = new Set<ChangeKind>([
  'unsplit junction',
  'crossing',
  'near nodes',
  'near touch',
  'corner',
  'gap',
  'overshoot',
  'undershoot',
  'snap',
]);
const MANY = 5;
/** Twice the share of the input's own nodes that may be mixed. */
const LEAST_SHARE = 0.1;

/** Plain data. Those of a network's parts add up. */
export interface JoinCounts {
  joins: number;
  /** For each of the network's `systems`, the joins of lines that differ in it. */
  mixed: Map<string, number>;
}

/** Call it before a repair. The function that it returns counts that repair's changes. */
export function watchJoins(network: Network): (changes: Iterable<Change>) => JoinCounts {
  const { systems } = semanticsOf(network).meaning;
  const bySource = new Map<number, GeoJsonProperties>();
  if (systems.length > 0) {
    network.forEachEdge((_key, { sources, properties }) => {
      for (const source of sources) bySource.set(source, properties);
    });
  }
  return (changes) => {
    const counts: JoinCounts = { joins: 0, mixed: new Map() };
    for (const { kind, sources } of systems.length > 0 ? changes : []) {
      if (sources.length < 2 || !JOINS.has(kind)) continue;
      counts.joins++;
      for (const name of systems) {
        const values = sources.map((source) => own(bySource.get(source), name)).filter((value) => !isEmpty(value));
        if (new Set(values).size > 1) counts.mixed.set(name, (counts.mixed.get(name) ?? 0) + 1);
      }
    }
    return counts;
  };
}

/** At most one, since several properties often tell the same systems apart. */
export function mixedJoinWarnings({ joins, mixed }: JoinCounts): string[] {
  const [worst, ...others] = [...mixed]
    .filter(([, count]) => count >= MANY && count >= LEAST_SHARE * joins)
    .sort((a, b) => b[1] - a[1] || (a[0] < b[0] ? -1 : 1));
  if (!worst) return [];
  const also = others.length === 0 ? '' : ` Many also differ in ${others.map(([name]) => quote(name)).join(', ')}.`;
  return [
    `${worst[1]} of ${joins} joins connect lines that differ in ${quote(worst[0])}, on which connected lines nearly always agree.${also} If these are separate systems, give that property as \`level\`, with \`portals: false\`.`,
  ];
}
