// Each point, such as a valve or a stop, gets a node: one that is there, or a cut at the nearest place. Lines stay
// where they are.
//
//         p              q
//     ----+--------------o----        p cuts the line, and q takes the node beside it

import type { FeatureCollection, Point } from 'geojson';
import type { GeoJSONInput } from '../../geojson/from-geojson.js';
import { layerOf } from '../../geojson/layers.js';
import { type GivenPoint, readPoints } from '../../geojson/points.js';
import { comparePositions } from '../../geometry/positions.js';
import { Edits } from '../../network/edits.js';
import { sourcesOf } from '../../network/merge.js';
import { FORMAT, type LineLocation, type Network, type NodeId, type NodePoint } from '../../network/types.js';
import { Workspace } from '../../network/workspace.js';
import { fillBlanks, isEmpty } from '../../properties/values.js';
import { quote } from '../../support/errors.js';
import { aTolerance, checkOptions, someGeoJSON } from '../../support/options.js';
import type { Change, Result } from '../change.js';
import { contactsAt } from '../junctions/contacts.js';
import { findPlace } from './places.js';

export interface SplitAtPointsOptions {
  /** The points to give a node. Other features among them are passed over. */
  points: GeoJSONInput;
  /** How far from a line a point may be: metres on longitude and latitude, otherwise the unit of the coordinates. */
  tolerance: number;
}

export interface PointsResult extends Result {
  /** The points that no line is near. */
  unreached: FeatureCollection<Point>;
  /** The points whose node a nearer point has taken. They only fill in the values that it lacks. */
  crowded: FeatureCollection<Point>;
}

interface Claim {
  point: GivenPoint;
  distance: number;
}

/** Whatever passes through the place is cut, such as both directions of a street. */
function cutAll(workspace: Workspace, edits: Edits, landing: LineLocation): LineLocation[] {
  const { levels } = workspace;
  const others = contactsAt(workspace, landing.at)
    .map(({ location }) => ({ ...location, at: landing.at }))
    .filter((location) => levels.agree(levels.of(location), levels.of(landing)));
  for (const location of [landing, ...others]) edits.cut(location);
  return [landing, ...others];
}

function cutLines(workspace: Workspace, points: GivenPoint[], tolerance: number): Change[] {
  const edits = new Edits(workspace);
  const changes = new Map<string, Change>();
  for (const point of points) {
    const { landing, distance } = findPlace(workspace, point, tolerance) ?? {};
    if (!landing) continue;
    const sources = sourcesOf(cutAll(workspace, edits, landing).map(({ edge }) => edge));
    const site = `${landing.at} ${sources}`;
    if ((distance as number) >= (changes.get(site)?.distance ?? Infinity)) continue;
    changes.set(site, { kind: 'point', at: landing.at, sources, distance, point: point.index });
  }
  edits.apply();
  return [...changes.values()];
}

/** Values that the node has from an earlier layer of points stay. */
function takeProperties({ network, nodeKeys, nodeAttributes }: Workspace, node: NodeId, claims: Claim[]): void {
  const earlier: NodePoint | undefined = network.getAttribute('hasPoints') && nodeAttributes[node].point;
  const properties = { ...earlier?.properties };
  for (const { point } of claims) fillBlanks(properties, point.feature.properties, isEmpty);
  const id = earlier?.id ?? claims[0].point.feature.id;
  network.setNodeAttribute(nodeKeys[node], 'point', id === undefined ? { properties } : { id, properties });
}

function layerOfPoints(network: Network, points: GivenPoint[]): FeatureCollection<Point> {
  const features = points
    .sort((a, b) => a.index - b.index)
    .map(({ feature: { bbox: _bbox, ...feature }, at }) => ({
      ...feature,
      geometry: { type: 'Point' as const, coordinates: at },
    }));
  return layerOf(network, features);
}

export function placePoints(workspace: Workspace, points: GivenPoint[], tolerance: number): PointsResult {
  const { network } = workspace;
  const changes = cutLines(workspace, points, tolerance);
  const claims = new Map<NodeId, Claim[]>();
  const unreached: GivenPoint[] = [];
  const crowded: GivenPoint[] = [];
  for (const point of points) {
    const place = findPlace(workspace, point, tolerance);
    if (place?.node === undefined) unreached.push(point);
    else if (!claims.get(place.node)?.push({ point, ...place })) claims.set(place.node, [{ point, ...place }]);
  }
  for (const [node, rivals] of claims) {
    rivals.sort((a, b) => a.distance - b.distance || comparePositions(a.point.at, b.point.at));
    takeProperties(workspace, node, rivals);
    for (const { point } of rivals.slice(1)) crowded.push(point);
  }
  if (claims.size > 0) network.mergeAttributes({ format: FORMAT, hasPoints: true });
  return { changes, unreached: layerOfPoints(network, unreached), crowded: layerOfPoints(network, crowded) };
}

export function pointWarnings({ unreached, crowded }: Partial<PointsResult>): string[] {
  const tell = (points: FeatureCollection<Point> | undefined, fate: string): string[] => {
    const [first] = points?.features ?? [];
    if (!points || !first) return [];
    const example = `at ${first.geometry.coordinates}, with ${quote(first.properties)}`;
    return [`${fate}: ${points.features.length} of the \`points\`. The first is ${example}.`];
  };
  return [
    ...tell(unreached, 'Out of reach of every line, and so without a node'),
    ...tell(crowded, 'At a node that is named after a nearer point'),
  ];
}

/** Gives each point a node, which takes its properties and is then neither moved nor removed. */
export function splitAtPoints(network: Network, options: SplitAtPointsOptions): PointsResult {
  checkOptions('splitAtPoints', options, {
    points: { ...someGeoJSON, expected: 'a layer of points', required: true },
    tolerance: aTolerance,
  });
  const workspace = new Workspace(network);
  return placePoints(workspace, readPoints(network, 'points', options.points), options.tolerance);
}
