// The order of the rules. Each round surveys the streets and applies the first rule that finds anything, since one change
// uncovers the next: a roundabout that goes leaves its flares as carriageways, and those leave a junction.

import { earthRadius } from '@turf/helpers';
import type { Position } from 'geojson';
import { crsOf, metresPerUnit } from '../geojson/crs.js';
import type { GeoJSONInput } from '../geojson/from-geojson.js';
import { spaceOf } from '../network/space-of.js';
import type { Edge, Network } from '../network/types.js';
import { Workspace } from '../network/workspace.js';
import { FALSE_NODE_RULES } from '../repairs/chains/remove-false-nodes.js';
import { type Change, compareChanges, type Result } from '../repairs/change.js';
import { Parallels } from '../repairs/duplicates/parallels.js';
import { checkOptions, type Rules, someGeoJSON } from '../support/options.js';
import { removeLeftNodes } from './edits/false-nodes.js';
import { DRAWING, MAX_WIDTH } from './limits.js';
import { mergeCarriageways } from './rules/carriageways.js';
import { mergeCopiedEdges, mergeCopiedStreets } from './rules/copies.js';
import { collapseIslands } from './rules/islands.js';
import { removeRamps } from './rules/ramps.js';
import { collapseRoundabouts } from './rules/roundabouts.js';
import { joinShortLinks } from './rules/short-links.js';
import { removeSlipLanes } from './rules/slip-lanes.js';
import { Ruler } from './shapes/ruler.js';
import { Exclusion } from './streets/exclusion.js';
import { openMap } from './streets/open-map.js';
import type { StreetMap } from './streets/street-map.js';
import { Survey } from './streets/survey.js';

export interface SimplifyOptions {
  /** Buildings, or other lines and polygons. A face that touches one is a real block, however small. */
  exclude?: GeoJSONInput;
  /** The widest median or island, in the network's unit. By default 30 m. The other sizes grow with it. */
  maxWidth?: number;
  /** The property with the road class, if it is not `highway`, `fclass` or `class`. With `false`, shape alone decides. */
  roadClass?: string | false;
  /** The positions of nodes that must stay. */
  keep?: readonly Position[];
}

const RULES: Rules<SimplifyOptions> = {
  exclude: someGeoJSON,
  maxWidth: {
    expected: 'a finite number above zero',
    accepts: (value) => Number.isFinite(value) && (value as number) > 0,
  },
  roadClass: { expected: 'a property name or false', accepts: (value) => value === false || typeof value === 'string' },
  keep: FALSE_NODE_RULES.keep,
};

/** Cities settle in a few dozen rounds. This only keeps degenerate geometry from going on for ever. */
const MOST_ROUNDS = 500;

function rulerFor(network: Network, maxWidth: number | undefined): Ruler {
  const space = spaceOf(network);
  const members = network.getAttribute('foreign')?.members;
  if (maxWidth !== undefined) return new Ruler(space, () => MAX_WIDTH / maxWidth);
  if (space.name === 'geographic') return new Ruler(space, () => 1);
  // Web Mercator's metres are true only at the equator.
  if (crsOf(members)?.plan === 'EPSG:3857') return new Ruler(space, (y) => 1 / Math.cosh(y / earthRadius));
  const unit = metresPerUnit(members) ?? 1;
  return new Ruler(space, () => unit);
}

/** Returns the changes of one round among some edges, and the edges that the next must look at. */
function round(map: StreetMap, edges: Iterable<Edge>, exclusion: Exclusion): { changes: Change[]; next: Edge[] } {
  const { workspace } = map;
  const mark = workspace.edges.length;
  const streets = map.streetsOf(edges).filter(({ roadClass }) => !roadClass.path);
  const isStub = (node: number): boolean => workspace.degree(node) === 1;
  const survey = new Survey(
    map,
    streets.filter(({ first, last, length }) => length > 300 || !(isStub(first) || isStub(last))),
    exclusion,
  );
  const rules = [
    () => [
      ...mergeCopiedStreets(map, streets),
      ...collapseRoundabouts(map, survey, exclusion),
      ...removeSlipLanes(map, survey),
      ...removeRamps(map, streets, exclusion),
    ],
    () => mergeCarriageways(map, survey),
    () => collapseIslands(map, survey),
    () =>
      joinShortLinks(
        map,
        streets.filter(({ first, last }) => map.touched.has(first) || map.touched.has(last)),
        DRAWING.junction,
      ),
  ];
  let changes: Change[] = [];
  for (const rule of rules) if (changes.length === 0) changes = rule();
  return { changes, next: [...survey.watched, ...workspace.edgesSince(mark)] };
}

/** Leaves one centre line for each street and one node for each junction. A second run changes nothing. */
export function simplify(network: Network, options: SimplifyOptions = {}): Result {
  checkOptions('simplify', options, RULES);
  const ruler = rulerFor(network, options.maxWidth);
  const exclusion = new Exclusion(network, ruler, options.exclude);
  const workspace = new Workspace(network);
  const parallels = new Parallels(workspace);
  let changes: Change[] = [];
  const map = openMap(workspace, ruler, options);
  // Rounds after the first look only where islands were. The last looks everywhere again, as a second run would.
  let edges = workspace.edges;
  for (let count = 0; count < MOST_ROUNDS; count++) {
    const mark = workspace.edges.length;
    for (let groups = parallels.find(); groups.length > 0; groups = parallels.find())
      changes = changes.concat(mergeCopiedEdges(map, groups));
    if (edges !== workspace.edges) edges = edges.concat(workspace.edgesSince(mark));
    const found = round(map, edges, exclusion);
    changes = changes.concat(found.changes);
    if (found.changes.length > 0) edges = found.next;
    else if (edges === workspace.edges) break;
    else {
      removeLeftNodes(map);
      edges = workspace.edges;
    }
  }
  return { changes: changes.sort(compareChanges) };
}
