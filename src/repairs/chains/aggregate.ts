// What `aggregate` asks of a network before a repair begins.

import { originOf } from '../../network/merge.js';
import { semanticsOf } from '../../network/space-of.js';
import { type Edge, FORMAT } from '../../network/types.js';
import type { Workspace } from '../../network/workspace.js';
import { type Aggregate, checkOperand, isArithmetic } from '../../properties/aggregate.js';
import { Semantics } from '../../properties/meaning.js';
import { roleLists } from '../../properties/roles.js';
import { splitProperties } from '../../properties/split.js';
import { isEmpty, own } from '../../properties/values.js';

/** Refuses arithmetic on what is no number, while nothing has been changed yet. */
export function checkAggregate(edges: Edge[], aggregate: Aggregate): void {
  for (const [name, how] of Object.entries(aggregate)) {
    if (!isArithmetic(how)) continue;
    for (const { attributes } of edges) checkOperand(name, how, own(attributes.properties, name), originOf(attributes));
  }
}

/** The edges of one feature, its parts or the pieces of an earlier split, each still carry its whole value. */
function divideAmongPieces(edges: Edge[], semantics: Semantics, name: string): void {
  const byFeature = new Map<string, Edge[]>();
  for (const edge of edges) {
    const value = own(edge.attributes.properties, name);
    if (isEmpty(value)) continue;
    const key = `${originOf(edge.attributes)} ${value}`;
    byFeature.get(key)?.push(edge) ?? byFeature.set(key, [edge]);
  }
  const onlyThis = new Semantics({ ...semantics.meaning, roles: roleLists({ totals: name }) });
  for (const pieces of byFeature.values()) {
    if (pieces.length === 1) continue;
    const lengths = pieces.map(({ attributes }) => attributes.length);
    const whole = { [name]: own(pieces[0].attributes.properties, name) };
    const shares = splitProperties(onlyThis, { properties: whole, length: 0 }, lengths);
    pieces.forEach(({ attributes }, n) => {
      attributes.properties = { ...attributes.properties, ...shares[n] };
    });
  }
}

/** A property that `repair` sums is a total from then on, or its own splits would add to the sum. */
export function adoptTotals(workspace: Workspace, aggregate: Aggregate = {}): void {
  const semantics = semanticsOf(workspace.network);
  const names = Object.keys(aggregate).filter((name) => aggregate[name] === 'sum' && !semantics.column(name).computed);
  if (names.length === 0) return;
  for (const name of names) divideAmongPieces(workspace.edgesSince(0), semantics, name);
  const { meaning, roles } = semantics;
  const ids = roles.ids.filter((name) => !names.includes(name));
  const totals = [...roles.totals, ...names];
  workspace.network.mergeAttributes({ format: FORMAT, meaning: { ...meaning, roles: { ...roles, ids, totals } } });
}
