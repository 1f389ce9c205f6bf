// What a line's properties say of its importance, in the words of OpenStreetMap, Geofabrik and Overture.

import type { GeoJsonProperties } from 'geojson';
import { isEmpty, own } from '../../properties/values.js';

export interface RoadClass {
  /** A motorway has 1, and lesser roads have more. */
  rank: number;
  /** A slip lane or a ramp. */
  link: boolean;
  /** It belongs to a motorway, which no ordinary street is part of. */
  motorway: boolean;
  /** It is no street: a footway, a track for trams, the aisle of a car park. Paths are never simplified; they only follow the nodes that move. */
  path: boolean;
  /** False where the properties name no class that is known here. */
  known: boolean;
}

const CLASS_PROPERTIES = ['highway', 'fclass', 'class'];

/** A line that has one of these and no road class, such as a tram's track, is no road. */
const OTHER_WAYS = ['railway', 'waterway', 'aerialway', 'route'];

const road = (rank: number): RoadClass => ({ rank, link: false, motorway: rank === 1, path: false, known: true });

const TRUNK = 2;
export const ORDINARY = 6;
const LINK = 7;
const MINOR = 8;

export const UNCLASSED: RoadClass = { ...road(ORDINARY), known: false };

/** Each kind is an object of its own, as lines of different kinds are no copies of each other. */
const path = (): RoadClass => ({ ...road(MINOR + 1), path: true });
const [PATH, AISLE, OTHER_WAY] = [path(), path(), path()];

const CLASSES = new Map<string, RoadClass>();
['motorway', 'trunk', 'primary', 'secondary', 'tertiary'].forEach((name, n) => {
  CLASSES.set(name, road(n + 1));
  CLASSES.set(`${name}_link`, { ...road(n + 1), rank: LINK, link: true });
});
for (const name of ['residential', 'unclassified', 'living_street', 'road']) CLASSES.set(name, road(ORDINARY));
for (const name of ['service', 'pedestrian', 'busway', 'track']) CLASSES.set(name, road(MINOR));
for (const name of [
  'footway',
  'cycleway',
  'path',
  'steps',
  'bridleway',
  'corridor',
  'platform',
  'elevator',
  'proposed',
  'construction',
])
  CLASSES.set(name, PATH);

/** `property` is the one that holds the class, where that is none of the usual ones, or false to go by shape alone. */
export function classOf(properties: GeoJsonProperties, property: string | false | undefined): RoadClass {
  if (property === false) return UNCLASSED;
  if (own(properties, 'service') === 'parking_aisle' || own(properties, 'subclass') === 'parking_aisle') return AISLE;
  for (const name of property === undefined ? CLASS_PROPERTIES : [property]) {
    const value = own(properties, name);
    // OSMnx lists the classes of the lines that it has merged.
    const word = Array.isArray(value) ? value[0] : value;
    if (typeof word !== 'string') continue;
    const known = (own(properties, 'subclass') === 'link' && CLASSES.get(`${word}_link`)) || CLASSES.get(word);
    if (known) return known;
  }
  return property === undefined && OTHER_WAYS.some((name) => !isEmpty(own(properties, name))) ? OTHER_WAY : UNCLASSED;
}

/** Whether two lines that run side by side can be parts of one street. */
export function mayBeOneStreet(a: RoadClass, b: RoadClass): boolean {
  if (a.motorway === b.motorway) return true;
  const other = a.motorway ? b : a;
  return other.rank === TRUNK || other.link;
}

/** Whether they weigh the same, so that the street's centre lies between them. */
export function arePeers(a: RoadClass, b: RoadClass): boolean {
  return a.link === b.link && (a.rank === b.rank || (Math.abs(a.rank - b.rank) === 1 && a.rank + b.rank > 3));
}
