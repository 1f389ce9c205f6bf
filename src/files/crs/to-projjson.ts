// Writes PROJJSON, which GeoParquet asks for.

import { DEGREE, type Definition, type Geographic, METRE, nearly, type Unit, type Vertical } from './definition.js';
import { kindOf, neutralValue } from './methods.js';

type Json = Record<string, unknown>;

const SCHEMA = 'https://proj.org/schemas/v0.5/projjson.schema.json';
const SHIFT_NAMES = [
  'X-axis translation',
  'Y-axis translation',
  'Z-axis translation',
  'X-axis rotation',
  'Y-axis rotation',
  'Z-axis rotation',
  'Scale difference',
];
const ARC_SECOND = { type: 'AngularUnit', name: 'arc-second', conversion_factor: DEGREE.size / 3600 };
const PER_MILLION = { type: 'ScaleUnit', name: 'parts per million', conversion_factor: 1e-6 };
const WGS84: Geographic = {
  name: 'WGS 84',
  datum: 'World Geodetic System 1984',
  ellipsoid: { name: 'WGS 84', radius: 6378137, inverseFlattening: 298.257223563 },
  meridian: { name: 'Greenwich', degrees: 0 },
  unit: DEGREE,
};

const AXIS_NAMES: Record<string, string> = { east: 'Easting', north: 'Northing', south: 'Southing', west: 'Westing' };

const epsg = (code: number): Json => ({ authority: 'EPSG', code });

function unitJson({ name, size }: Unit, usual: Unit): unknown {
  if (nearly(size, usual.size)) return usual.name;
  return { type: usual === METRE ? 'LinearUnit' : 'AngularUnit', name, conversion_factor: size };
}

function axis(name: string, direction: string, unit: unknown): Json {
  return { name, abbreviation: name[0], direction, unit };
}

function geographicJson({ name, datum, ellipsoid, meridian, unit }: Geographic, axes = ['north', 'east']): Json {
  const { radius, inverseFlattening } = ellipsoid;
  const shape = inverseFlattening ? { semi_major_axis: radius, inverse_flattening: inverseFlattening } : { radius };
  const angle = unitJson(unit, DEGREE);
  const both = [axis('Latitude', 'north', angle), axis('Longitude', 'east', angle)];
  if (axes[0] !== 'north') both.reverse();
  return {
    type: 'GeographicCRS',
    name,
    datum: {
      type: 'GeodeticReferenceFrame',
      name: datum,
      ellipsoid: { name: ellipsoid.name, ...shape },
      ...(meridian.degrees !== 0 && { prime_meridian: { name: meridian.name, longitude: meridian.degrees } }),
    },
    coordinate_system: {
      subtype: 'ellipsoidal',
      axis: axes[2] === 'up' ? [...both, axis('Ellipsoidal height', 'up', 'metre')] : both,
    },
  };
}

/** EPSG says "South along 45°E" of an axis near a pole. */
function planarAxis(orientation: string, index: number, unit: unknown): Json {
  const [, direction, degrees, side] = /^(north|south) along ([\d.]+)°([ew])$/i.exec(orientation) ?? [];
  if (!direction) return axis(AXIS_NAMES[orientation] ?? 'Height', orientation, unit);
  const meridian = { longitude: /w/i.test(side) ? -Number(degrees) : Number(degrees) };
  return { ...axis(index === 0 ? 'Easting' : 'Northing', direction.toLowerCase(), unit), meridian };
}

function planJson({ name, geographic, projection, axes }: Definition): Json {
  if (!projection) return { ...geographicJson(geographic, axes ?? []), name };
  const { method, values } = projection;
  const units = { angle: unitJson(geographic.unit, DEGREE), length: unitJson(projection.unit, METRE), scale: 'unity' };
  const usual = { 9819: ['south', 'west'], 9808: ['west', 'south'] }[method.code] ?? ['east', 'north'];
  const stated =
    axes && axes.length > 1 && axes[0] !== axes[1] && axes.every((each) => /^(?:north|south|east|west|up)/i.test(each));
  return {
    type: 'ProjectedCRS',
    name,
    base_crs: geographicJson(geographic),
    conversion: {
      name: method.name,
      method: { name: method.name, id: epsg(method.code) },
      parameters: method.parameters.map(({ name, role, code }) => ({
        name,
        value: values[role] ?? neutralValue(role),
        unit: units[kindOf(role)],
        id: epsg(code),
      })),
    },
    coordinate_system: {
      subtype: 'Cartesian',
      axis: (stated ? axes : usual).map((each, i) => planarAxis(each, i, units.length)),
    },
  };
}

function boundJson(source: Json, shift: number[]): Json {
  return {
    type: 'BoundCRS',
    source_crs: source,
    target_crs: { ...geographicJson(WGS84), id: epsg(4326) },
    transformation: {
      name: 'Transformation to WGS 84',
      method:
        shift.length > 3
          ? { name: 'Position Vector transformation (geog2D domain)', id: epsg(9606) }
          : { name: 'Geocentric translations (geog2D domain)', id: epsg(9603) },
      parameters: shift.slice(0, 7).map((value, i) => ({
        name: SHIFT_NAMES[i],
        value,
        unit: i < 3 ? 'metre' : i < 6 ? ARC_SECOND : PER_MILLION,
        id: epsg(8605 + i),
      })),
    },
  };
}

function verticalJson({ name, datum, unit, down }: Vertical): Json {
  const height = axis(down ? 'Depth' : 'Gravity-related height', down ? 'down' : 'up', unitJson(unit, METRE));
  return {
    type: 'VerticalCRS',
    name,
    datum: { type: 'VerticalReferenceFrame', name: datum },
    coordinate_system: { subtype: 'vertical', axis: [height] },
  };
}

/** `code` is such as `EPSG:5221`, or `EPSG:4269+5703` for a compound of two. */
export function toProjjson(definition: Definition, code: string | undefined): Json {
  const { name, geographic, vertical } = definition;
  const [, authority, first, second] = /^(\w+):(\w+)(?:\+(\d+))?$/.exec(code ?? '') ?? [];
  const id = (text: string | undefined): Json | undefined =>
    text === undefined ? undefined : { id: { authority, code: /^\d+$/.test(text) ? Number(text) : text } };
  const plan = geographic.toWgs84 && !code ? boundJson(planJson(definition), geographic.toWgs84) : planJson(definition);
  if (!vertical) return { $schema: SCHEMA, ...plan, ...id(first) };
  return {
    $schema: SCHEMA,
    type: 'CompoundCRS',
    name: `${name} + ${vertical.name}`,
    components: [
      { ...plan, ...(second && id(first)) },
      { ...verticalJson(vertical), ...id(second) },
    ],
    ...(!second && id(first)),
  };
}
