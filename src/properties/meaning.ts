// What a network's properties mean, as it is stored with the graph, and the same in a form that is quick to ask.

import { type OnewayColumn, oppositeWay } from './oneway.js';
import { marksStretch, mattersToRoute, oppositeKey, valueTurner } from './osm-tags.js';
import { type Pair, type RoleLists, roleLists } from './roles.js';

/** It is plain JSON, and is replaced, never written into. */
export interface Meaning {
  /** Those that were given and those that were recognised. */
  roles: RoleLists;
  /** The properties whose role was recognised, and the directed tags that were seen. */
  recognised: string[];
  /** The properties of those ranges that are house numbers. */
  houseNumbers: string[];
  /** The properties of those ranges in which 0 stands for "not measured". */
  zeroIsBlank?: string[];
  /** The properties of those ends that name a line's two nodes in either order, as in an undirected graph. */
  unordered?: string[];
  /** Whether OpenStreetMap's directed keys and values turn with their line. */
  directedTags: boolean;
  /** The properties that hold one-way values, whether or not directions were read from them. */
  oneways: OnewayColumn[];
  /** The properties from which levels and directions were read. */
  structural: string[];
  /** Those of them that make a line's level. */
  levels: string[];
  /** The properties on which lines that meet nearly always agree. */
  systems: string[];
}

/** The meaning of properties about which nothing is known. */
export const PLAIN: Meaning = {
  roles: roleLists(),
  recognised: [],
  houseNumbers: [],
  directedTags: true,
  oneways: [{ name: 'oneway' }],
  structural: [],
  levels: [],
  systems: [],
};

/** All that the rules know of one property. */
export interface Column {
  /** The property that takes its value when the line is turned round, and what happens to the value. */
  opposite: string;
  turn: ((value: unknown) => unknown) | undefined;
  /** A total, a length, an end or a range: a merge works its value out, and does not pick one. */
  computed: boolean;
  id: boolean;
  oneway: OnewayColumn | undefined;
  stretch: boolean;
  structural: boolean;
  route: boolean;
}

function partnerIn(pairs: Pair[], name: string): string | undefined {
  const pair = pairs.find((each) => each.includes(name));
  return pair?.[pair[0] === name ? 1 : 0];
}

export class Semantics {
  readonly meaning: Meaning;
  readonly roles: RoleLists;
  /** The ends that are [start, end] as the line is drawn, and the others. */
  readonly ends: Pair[];
  readonly unorderedEnds: Pair[];
  /** The ranges, and the ends that are in order. */
  readonly spans: Pair[];
  /** The totals and the lengths. */
  readonly amounts: string[];
  /** Whether a split changes any property. */
  readonly divides: boolean;
  /** The property that should have given the directions, but whose values are ambiguous. */
  readonly unread: string | undefined;
  private readonly columns = new Map<string, Column>();

  constructor(meaning: Meaning) {
    this.meaning = meaning;
    this.roles = meaning.roles;
    this.unorderedEnds = this.roles.ends.filter(([name]) => meaning.unordered?.includes(name));
    this.ends = this.roles.ends.filter((pair) => !this.unorderedEnds.includes(pair));
    this.spans = [...this.ends, ...this.roles.ranges];
    this.amounts = [...this.roles.totals, ...this.roles.lengths];
    this.divides = this.spans.length + this.amounts.length > 0;
    this.unread = meaning.oneways.find(({ name, ambiguous }) => ambiguous && meaning.structural.includes(name))?.name;
  }

  column(name: string): Column {
    let column = this.columns.get(name);
    if (!column) {
      column = this.describe(name);
      this.columns.set(name, column);
    }
    return column;
  }

  /** The start of the left side becomes the end of the right. One pair of sides is enough to say so for both ends. */
  private oppositeOf(name: string): string | undefined {
    const { spans, roles } = this;
    const otherEnd = partnerIn(spans, name);
    const otherSide = partnerIn(roles.sides, name);
    if (otherEnd === undefined) return otherSide;
    return partnerIn(roles.sides, otherEnd) ?? (otherSide && partnerIn(spans, otherSide)) ?? otherEnd;
  }

  private describe(name: string): Column {
    const { directedTags, oneways, structural } = this.meaning;
    const byRole = this.oppositeOf(name);
    const byKey = directedTags ? oppositeKey(name) : name;
    const oneway = oneways.find((column) => column.name === name);
    const computed =
      this.amounts.includes(name) || partnerIn([...this.spans, ...this.unorderedEnds], name) !== undefined;
    const turnTag = directedTags && !computed ? valueTurner(name) : undefined;
    return {
      opposite: byRole ?? (this.oppositeOf(byKey) === undefined ? byKey : name),
      turn: oneway ? (value) => oppositeWay(value, oneway) : turnTag,
      computed,
      id: this.roles.ids.includes(name),
      oneway,
      stretch: !computed && (oneway !== undefined || marksStretch(name)),
      structural: !computed && structural.includes(name),
      route: byRole !== undefined || oneway !== undefined || mattersToRoute(name),
    };
  }
}

const known = new WeakMap<Meaning, Semantics>();

export function semanticsFor(meaning: Meaning): Semantics {
  let semantics = known.get(meaning);
  if (!semantics) {
    semantics = new Semantics(meaning);
    known.set(meaning, semantics);
  }
  return semantics;
}
