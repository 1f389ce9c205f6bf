// Writes the first version of well-known text, which a GeoPackage must have and a .prj may.

import type { Definition, Geographic, Projection, Unit, Vertical } from './definition.js';
import { neutralValue } from './methods.js';

/** GDAL names the origin of these by its centre. */
const CENTRED = [9822, 1119, 9820, 9832, 9819, 1041];
/** Only their axes tell these two apart. */
const KROVAK_AXES: Record<number, string[]> = { 9819: ['SOUTH', 'WEST'], 1041: ['EAST', 'NORTH'] };
const PSEUDO_MERCATOR = 1024;

function node(keyword: string, name: string, ...items: (string | number | false | undefined)[]): string {
  const given = items.filter((item) => item !== false && item !== undefined);
  return `${keyword}[${[`"${name.replaceAll('"', "'")}"`, ...given].join(',')}]`;
}

function unitNode({ name, size }: Unit): string {
  return node('UNIT', name, Number(size.toPrecision(15)));
}

function geographicNode({ name, datum, ellipsoid, meridian, unit, toWgs84 }: Geographic): string {
  const spheroid = node('SPHEROID', ellipsoid.name, ellipsoid.radius, ellipsoid.inverseFlattening);
  const shift = toWgs84 && `TOWGS84[${[...toWgs84, 0, 0, 0, 0].slice(0, 7)}]`;
  return node(
    'GEOGCS',
    name,
    node('DATUM', datum, spheroid, shift),
    node('PRIMEM', meridian.name, meridian.degrees),
    unitNode(unit),
  );
}

function projectionNodes({ method, values, unit }: Projection): string[] {
  const centred = CENTRED.includes(method.code);
  const parameters = method.parameters.map(({ role, wkt }) => {
    const name = centred && (role === 'latitude' || role === 'longitude') ? `${role}_of_center` : wkt;
    return node('PARAMETER', name, values[role] ?? neutralValue(role));
  });
  const axes = (KROVAK_AXES[method.code] ?? []).map((direction, i) => node('AXIS', 'XY'[i], direction));
  return [node('PROJECTION', method.wkt[0]), ...parameters, unitNode(unit), ...axes];
}

function verticalNode({ name, datum, unit, down }: Vertical): string {
  const axis = down ? node('AXIS', 'Depth', 'DOWN') : node('AXIS', 'Up', 'UP');
  return node('VERT_CS', name, node('VERT_DATUM', datum, 2005), unitNode(unit), axis);
}

export function toWkt({ name, geographic, projection, vertical }: Definition): string | undefined {
  // The first version has no word for it.
  if (projection?.method.code === PSEUDO_MERCATOR) return undefined;
  const base = geographicNode(geographic);
  const plan = projection ? node('PROJCS', name, base, ...projectionNodes(projection)) : base;
  return vertical ? node('COMPD_CS', `${name} + ${vertical.name}`, plan, verticalNode(vertical)) : plan;
}
