// A site is a place where lines may meet. A contact is one visit of a line to it:
//
//     ---x            ---x---           ---+---
//     an end          a vertex          a pass, with no vertex

import type { Position } from 'geojson';
import { beside, plan } from '../../geometry/positions.js';
import { fractionAlong, touches, within } from '../../geometry/segments.js';
import { isLift } from '../../network/levels.js';
import type { Edge, LineLocation } from '../../network/types.js';
import type { Workspace } from '../../network/workspace.js';

export interface Contact {
  /** Its `at` is the line's own vertex or, for a pass, the site. */
  location: LineLocation;
  /** The vertices that the line comes from and goes to. An end lacks one of them. */
  before: Position | undefined;
  after: Position | undefined;
}

export function isEnd({ before, after }: Contact): boolean {
  return !before || !after;
}

export function isPass({ location }: Contact): boolean {
  return location.t !== 0;
}

/** Vertices in a row that are all at the site make one contact. */
export function contactsAt(workspace: Workspace, site: Position): Contact[] {
  const { space } = workspace;
  const slack = workspace.rounding(site);
  const contacts: Contact[] = [];
  const addVertex = (edge: Edge, index: number, before: Position | undefined): void => {
    const line = edge.coordinates;
    let next = index + 1;
    while (next < line.length && within(beside(space, line[next], site), site, slack)) next++;
    const after = line[next] && beside(space, line[next], site);
    const vertex = before && !after ? line.length - 1 : index;
    contacts.push({ location: { edge, index: vertex, t: 0, at: plan(line[vertex]) }, before, after });
  };
  workspace.segments.along(site, site, slack, (edge, index, a, b) => {
    if (isLift(edge)) {
      if (index > 0) return;
      for (const vertex of [0, edge.coordinates.length - 1])
        contacts.push({ location: { edge, index: vertex, t: 0, at: plan(a) }, before: undefined, after: undefined });
    } else if (within(a, site, slack)) {
      if (index === 0) addVertex(edge, 0, undefined);
    } else if (within(b, site, slack)) {
      addVertex(edge, index + 1, a);
    } else if (touches(a, b, site, slack)) {
      contacts.push({ location: { edge, index, t: fractionAlong(a, b, site), at: site }, before: a, after: b });
    }
  });
  return contacts;
}
