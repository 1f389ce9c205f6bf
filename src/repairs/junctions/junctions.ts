// Decides, for each site, which of the lines there must be split.

import type { Position } from 'geojson';
import { PointTable } from '../../geometry/point-table.js';
import { comparePositions, plan, samePlace } from '../../geometry/positions.js';
import { overlaps, within } from '../../geometry/segments.js';
import { Edits } from '../../network/edits.js';
import { sourcesOf } from '../../network/merge.js';
import type { Edge, End, Level, LineLocation } from '../../network/types.js';
import { endOf, type Workspace } from '../../network/workspace.js';
import type { Change } from '../change.js';
import { type Contact, contactsAt, isEnd, isPass } from './contacts.js';

export interface JunctionRules {
  /** Lines that only cross or touch are split too. */
  crossings: boolean;
  /** A shared stretch is cut out whole, at its two ends, so that one copy of it can be dropped. */
  stretches: boolean;
  /** An end on a vertex of another level joins it. */
  portals: boolean;
}

export interface Junction {
  kind: 'unsplit junction' | 'crossing';
  at: Position;
  cuts: LineLocation[];
  /** Ends that miss the junction by rounding alone. */
  moves: End[];
  edges: Edge[];
}

export interface Junctions {
  junctions: Junction[];
  /** Sites where lines stay apart, for their levels or because one would collapse. A change to the node there can change that. */
  stacked: Position[];
}

/** Three ends or more may be lines that were split where they pass under a vertex, so they make no portal. */
const MOST_ENDS_AT_PORTAL = 2;

function liesWithinRounding({ before, after }: Contact): boolean {
  return !before && !after;
}

function endOfContact({ location }: Contact): End {
  return endOf(location.edge, location.index === 0);
}

/** The one position that stands for a site: its busiest node, or else its lowest vertex. */
function placeOf(workspace: Workspace, contacts: Contact[]): Position | undefined {
  let best: { at: Position; degree: number } | undefined;
  for (const contact of contacts) {
    if (isPass(contact)) continue;
    const { at } = contact.location;
    const degree = isEnd(contact) ? workspace.degree(endOfContact(contact).node) : 0;
    if (!best || (best.degree - degree || comparePositions(at, best.at)) < 0) best = { at, degree };
  }
  return best?.at;
}

function runTogether([first, ...others]: Contact[], slack: number): boolean {
  const same = (a?: Position, b?: Position): boolean => within(a as Position, b as Position, slack);
  return others.every(
    (other) =>
      isPass(other) === isPass(first) &&
      ((same(first.before, other.before) && same(first.after, other.after)) ||
        (same(first.before, other.after) && same(first.after, other.before))),
  );
}

function shareStretch(site: Position, a: Contact, b: Contact, slack: number): boolean {
  return [a.before, a.after].some((p) =>
    [b.before, b.after].some((q) => overlaps(site, p as Position, q as Position, slack)),
  );
}

/** Why lines of one level that have no end at the site need a node there, if they do. */
function reasonToSplit(
  site: Position,
  visits: Contact[],
  rules: JunctionRules,
  slack: number,
): Junction['kind'] | undefined {
  const vertices = visits.filter((contact) => !isPass(contact));
  if (rules.stretches) {
    const turnsBack = ({ location, before, after }: Contact): boolean =>
      !location.edge.directed && overlaps(site, before as Position, after as Position, slack);
    if (vertices.some(turnsBack)) return 'unsplit junction';
    if (runTogether(visits, slack)) return undefined;
    if (
      vertices.length === 1 &&
      visits.some((other) => isPass(other) && shareStretch(site, vertices[0], other, slack))
    ) {
      return 'unsplit junction';
    }
  }
  if (vertices.length > 1) return 'unsplit junction';
  return rules.crossings && !runTogether(visits, slack) ? 'crossing' : undefined;
}

/** The ground comes first, then the others in a fixed order. */
function byLevel({ levels, hasLevels }: Workspace, contacts: Contact[]): Contact[][] {
  if (!hasLevels) return [contacts];
  const groups = new Map<Level, Contact[]>();
  for (const contact of contacts) {
    const { level } = levels.of(contact.location);
    const group = groups.get(level);
    if (group) group.push(contact);
    else groups.set(level, [contact]);
  }
  if (groups.size === 1) return [contacts];
  return [...groups].sort(([a], [b]) => (`${a ?? ''}` < `${b ?? ''}` ? -1 : 1)).map(([, group]) => group);
}

/** Lines that run together on two levels, as the decks of a bridge do, need no node at each vertex. */
function sharesVertexAcrossLevels(workspace: Workspace, at: Position, groups: Contact[][]): boolean {
  if (!workspace.levels.sharedVerticesConnect) return false;
  const atVertex = groups.filter((group) => !group.every(isPass));
  return atVertex.length > 1 && !runTogether(atVertex.flat(), workspace.rounding(at));
}

function examine(workspace: Workspace, at: Position, groups: Contact[][], rules: JunctionRules): Junction | undefined {
  const ends = groups.flat().filter(isEnd);
  let kind: Junction['kind'] | undefined = 'unsplit junction';
  let joined: Contact[];
  if (ends.length > 0) {
    const isPortal = rules.portals && ends.length <= MOST_ENDS_AT_PORTAL;
    const opens = isPortal || workspace.levels.sharedVerticesConnect;
    joined = groups.filter((group) => group.some((contact) => (opens ? !isPass(contact) : isEnd(contact)))).flat();
  } else if (sharesVertexAcrossLevels(workspace, at, groups)) {
    joined = groups.filter((group) => !group.every(isPass)).flat();
  } else {
    // Nodes of two levels in one place would be one node, so only one level is split.
    const reasons = groups.map((group) => reasonToSplit(at, group, rules, workspace.rounding(at)));
    kind = reasons.find(Boolean);
    joined = groups[reasons.findIndex(Boolean)] ?? [];
  }
  const cuts = joined.filter((contact) => !isEnd(contact)).map(({ location }) => ({ ...location, at }));
  // An edge that is all within rounding would collapse if its ends were made one.
  const collapses = ends.some(liesWithinRounding);
  const moves = collapses ? [] : ends.map(endOfContact).filter((end) => !samePlace(workspace.space, end.at, at));
  if (!kind || cuts.length + moves.length === 0) return undefined;
  return { kind, at, cuts, moves, edges: joined.map(({ location }) => location.edge) };
}

export function findJunctions(workspace: Workspace, sites: Position[], rules: JunctionRules): Junctions {
  const { space } = workspace;
  const found: Junctions = { junctions: [], stacked: [] };
  const seen = new PointTable();
  const isNew = (at: Position): boolean => seen.size === seen.add(space.canonicalX(at[0]), at[1]);
  for (const site of sites) {
    if (!isNew(site)) continue;
    let contacts = contactsAt(workspace, plan(site));
    const at = placeOf(workspace, contacts) ?? plan(site);
    if (!samePlace(space, at, site)) {
      if (!isNew(at)) continue;
      contacts = contactsAt(workspace, at);
    }
    // Nothing meets a ramp between its ends.
    contacts = contacts.filter((contact) => isEnd(contact) || !contact.location.edge.attributes.endLevels);
    if (contacts.length === 0) continue;
    for (const storey of workspace.levels.stack(contacts, ({ location }) => workspace.levels.of(location))) {
      const groups = byLevel(workspace, storey);
      const junction = examine(workspace, at, groups, rules);
      if (junction) found.junctions.push(junction);
      if ((groups.length > 1 && !storey.every(isEnd)) || storey.some(liesWithinRounding)) found.stacked.push(at);
    }
  }
  return found;
}

export function applyJunctions(workspace: Workspace, junctions: Junction[]): Change[] {
  const edits = new Edits(workspace);
  for (const { at, cuts, moves } of junctions) {
    for (const cut of cuts) edits.cut(cut);
    for (const end of moves) edits.moveEnd(end, at);
  }
  edits.apply();
  return junctions.map(({ kind, at, edges }) => ({ kind, at, sources: sourcesOf(edges) }));
}
