// A join takes a free end to a location on a line, its landing: by extending the end, moving it, or cutting it back.
// Joins are found all at once, on the same geometry, so one that depends on another's outcome waits for the next round.

import type { Position } from 'geojson';
import { PointTable } from '../../geometry/point-table.js';
import { beside, compareDistances, comparePositions, samePlace } from '../../geometry/positions.js';
import { within } from '../../geometry/segments.js';
import { Edits } from '../../network/edits.js';
import { sourcesOf } from '../../network/merge.js';
import { dropSlivers } from '../../network/pieces.js';
import { edgesUpTo } from '../../network/tails.js';
import type { Edge, End, LineLocation } from '../../network/types.js';
import type { Workspace } from '../../network/workspace.js';
import { PointIndex } from '../../spatial/point-index.js';
import type { Change, ChangeKind } from '../change.js';
import { contactsAt } from '../junctions/contacts.js';
import type { Hit } from './rays.js';

export interface Join extends Hit<Edge | undefined> {
  kind: ChangeKind;
  end: End;
  how: 'extend' | 'move' | 'cut back';
  /** Where to cut the end's own line: at the crossing, or at an old end that must stay a node. */
  cut?: LineLocation;
  /** For a line that is cut back: the edge of the cut, by its outer end. */
  leg?: End;
  /** The edges of the end's own line that the join changes or relies on. */
  own: Edge[];
  /** For an extension: where it goes on to, past the landing. */
  tip?: Position;
}

export interface JoinRules {
  tolerance: number;
  /** With false, landings become vertices and not nodes. */
  split?: boolean;
  /** Lets an end wait whose landing is next to another's, so that they can share one junction. */
  gather?: boolean;
}

/** The end's own node stays, and a new piece runs from it. */
export function fromFixedEnd(join: Join): Join {
  const { edge, atStart, at } = join.end;
  return { ...join, how: 'extend', cut: { edge, index: atStart ? 0 : edge.coordinates.length - 1, t: 0, at } };
}

/** An aimed join knows where the junction was, so those beside it wait for it. */
function compareJoins(a: Join, b: Join): number {
  return (
    Number(b.aimed) - Number(a.aimed) ||
    compareDistances(a.distance, b.distance) ||
    comparePositions(a.end.at, b.end.at)
  );
}

function listUnder(lists: Map<Edge, Join[]>, edge: Edge, join: Join): void {
  const list = lists.get(edge);
  if (list) list.push(join);
  else lists.set(edge, [join]);
}

class CompatibleJoins {
  readonly taken = new Set<Join>();
  private readonly workspace: Workspace;
  private readonly rules: JoinRules;
  private readonly joins: Join[];
  private readonly landings: PointIndex;
  private readonly landingOn = new Map<Edge, Join[]>();
  private readonly changing = new Map<Edge, Join[]>();

  constructor(workspace: Workspace, joins: Join[], rules: JoinRules) {
    this.workspace = workspace;
    this.rules = rules;
    this.joins = joins;
    this.landings = PointIndex.of(
      workspace.space,
      joins.map((join) => join.landing.at),
    );
  }

  take(join: Join): boolean {
    if (!this.shareLanding(join) || this.clashes(join)) return false;
    this.taken.add(join);
    if (join.landing.edge) listUnder(this.landingOn, join.landing.edge, join);
    for (const edge of join.own) listUnder(this.changing, edge, join);
    return true;
  }

  /** Landings that differ by rounding become one. Says whether the join can go ahead beside those already taken. */
  private shareLanding(join: Join): boolean {
    const { workspace } = this;
    const { at } = join.landing;
    const slack = workspace.rounding(at);
    const waits = this.rules.gather && !join.aimed;
    const radius = Math.max(
      2 * slack * workspace.space.scaleY,
      waits ? Math.max(join.distance, this.rules.tolerance / 2) * (1 + 1e-6) : 0,
    );
    // Counting all the landings, taken or not, bounds the search where thousands coincide.
    for (const { id } of this.landings.nearest(at, radius, 12)) {
      const other = this.joins[id];
      if (!this.taken.has(other)) continue;
      if (!within(beside(workspace.space, other.landing.at, at), at, slack)) {
        if (waits && other.landing.edge === join.landing.edge) return false;
        continue;
      }
      const [own, theirs] = [join, other].map(({ end }) => workspace.levels.ofEnd(end));
      if (!workspace.levels.agree(own, theirs)) return !workspace.levels.connect(own, theirs);
      if (join.landing.t !== 0) join.landing = { ...join.landing, at: other.landing.at };
      return true;
    }
    return true;
  }

  private clashes(join: Join): boolean {
    const { space } = this.workspace;
    const { tolerance } = this.rules;
    // Two lines that both run over at a corner are cut back to one place.
    const isCorner = (a: Join, b: Join): boolean =>
      a.how === 'cut back' && b.how === 'cut back' && samePlace(space, a.landing.at, b.landing.at);
    const disturbs = (lander: Join, owner: Join): boolean =>
      !isCorner(lander, owner) &&
      space.distance(lander.landing.at, owner.end.at) <= tolerance * (1 + 1e-6) &&
      // A landing beside an end that only grows is safe, unless the two are reaching for each other.
      (owner.how !== 'extend' ||
        space.distance(lander.landing.at, owner.end.at) === 0 ||
        lander.own.includes(owner.landing.edge as Edge));
    // Both ends of a short line could be cut back to nothing.
    const competes = (edge: Edge, other: Join): boolean =>
      join.how !== 'extend' && other.how !== 'extend' && edge.attributes.length <= 2 * tolerance * (1 + 1e-6);
    if (this.changing.get(join.landing.edge as Edge)?.some((other) => disturbs(join, other))) return true;
    return join.own.some(
      (edge) =>
        this.landingOn.get(edge)?.some((other) => disturbs(other, join)) ||
        this.changing.get(edge)?.some((other) => competes(edge, other)),
    );
  }
}

function applyJoins(workspace: Workspace, joins: Join[], split: boolean): void {
  const edits = new Edits(workspace);
  const landed = new PointTable();
  for (const { end, landing, how, cut, tip, leg } of joins) {
    // Several lines may pass through a landing, and which of them was hit is chance.
    if (landing.edge && landed.size === landed.add(landing.at[0], landing.at[1])) {
      for (const { location } of contactsAt(workspace, landing.at)) {
        if (workspace.levels.agree(workspace.levels.of(location), workspace.levels.of(landing as LineLocation)))
          edits.cut({ ...location, at: landing.at }, split);
      }
    }
    if (landing.edge) edits.cut(landing as LineLocation, split);
    if (how === 'extend') edits.extendEnd(end, tip ? [landing.at, tip] : [landing.at], split && !!landing.edge);
    else if (how === 'move') edits.moveEnd(end, landing.at);
    if (cut && how === 'cut back') edits.trim(leg ?? end, { ...cut, at: landing.at });
    else if (cut) edits.cut(cut);
  }
  edits.apply();
  const overhangs = joins
    .filter(({ how }) => how === 'cut back')
    .flatMap(({ end, landing }) => edgesUpTo(workspace, end.node, landing.at));
  dropSlivers(workspace, overhangs);
  workspace.sweep();
}

/** Makes the joins that can go together, nearest first, and returns the others. */
export function joinOnce(workspace: Workspace, joins: Join[], rules: JoinRules, changes: Change[]): Join[] {
  const batch = new CompatibleJoins(workspace, joins.sort(compareJoins), rules);
  const waiting = joins.filter((join) => !batch.take(join));
  for (const { kind, landing, own, distance } of batch.taken) {
    changes.push({ kind, at: landing.at, sources: sourcesOf(landing.edge ? [...own, landing.edge] : own), distance });
  }
  applyJoins(workspace, [...batch.taken], rules.split ?? true);
  return waiting;
}

/** Joins every dangle for which `find` has a join. */
export function joinAll(workspace: Workspace, rules: JoinRules, find: (end: End) => Join | undefined): Change[] {
  const changes: Change[] = [];
  for (let ends = workspace.freeEnds(); ends.length > 0; ) {
    const joins = ends.flatMap((end) => find(end) ?? []);
    ends = joinOnce(workspace, joins, rules, changes).flatMap(({ end }) => workspace.freeEnd(end.node) ?? []);
  }
  return changes;
}
