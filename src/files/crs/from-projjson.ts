// Reads PROJJSON. It comes from a file, so any member may be missing or of another type.

import { isObject } from '../../support/options.js';
import {
  checkedDefinition,
  checkedProjection,
  convert,
  DEGREE,
  type Definition,
  type Geographic,
  METRE,
  type Projection,
  type Unit,
  type Vertical,
} from './definition.js';
import { kindOf, methodNamed, roleOf } from './methods.js';

type Json = Record<string, unknown>;

const object = (value: unknown): Json => (isObject(value) ? value : {});
const list = (value: unknown): Json[] => (Array.isArray(value) ? value.map(object) : []);
const nameOf = ({ name }: Json): string => (typeof name === 'string' ? name : 'unknown');
const axesOf = (crs: Json): Json[] => list(object(crs.coordinate_system).axis);

function unitOf(unit: unknown, usual: Unit): Unit {
  if (isObject(unit)) return { name: nameOf(unit), size: Number(unit.conversion_factor) };
  return unit === 'degree' ? DEGREE : unit === 'metre' ? METRE : usual;
}

/** A number, or a number with its unit. */
function measure(given: unknown, plain: Unit, wanted: Unit = plain): number {
  if (!isObject(given)) return convert(Number(given), plain, wanted);
  return convert(Number(given.value), unitOf(given.unit, plain), wanted);
}

function geographicOf(crs: Json): Geographic {
  const datum = object(crs.datum ?? crs.datum_ensemble);
  const ellipsoid = object(datum.ellipsoid);
  const radius = measure(ellipsoid.semi_major_axis ?? ellipsoid.radius, METRE);
  const minor = measure(ellipsoid.semi_minor_axis ?? radius, METRE);
  const meridian = object(datum.prime_meridian ?? { name: 'Greenwich' });
  return {
    name: nameOf(crs),
    datum: nameOf(datum).replace(/ ensemble$/, ''),
    ellipsoid: {
      name: nameOf(ellipsoid),
      radius,
      inverseFlattening: Number(ellipsoid.inverse_flattening ?? (minor === radius ? 0 : radius / (radius - minor))),
    },
    meridian: { name: nameOf(meridian), degrees: measure(meridian.longitude ?? 0, DEGREE) },
    unit: unitOf(axesOf(crs)[0]?.unit, DEGREE),
  };
}

function projectionOf(crs: Json, angle: Unit): Projection | undefined {
  const conversion = object(crs.conversion);
  const method = methodNamed(nameOf(object(conversion.method)));
  const unit = unitOf(axesOf(crs)[0]?.unit, METRE);
  const values: Projection['values'] = {};
  for (const parameter of list(conversion.parameters)) {
    const role = roleOf(nameOf(parameter));
    if (!role) return undefined;
    values[role] = measure(parameter, { angle, length: unit, scale: METRE }[kindOf(role)]);
  }
  return method && checkedProjection({ method, values, unit });
}

function verticalOf(crs: Json): Vertical {
  const [axis] = axesOf(crs);
  const datum = nameOf(object(crs.datum ?? crs.datum_ensemble));
  return { name: nameOf(crs), datum, unit: unitOf(axis?.unit, METRE), down: axis?.direction === 'down' };
}

function codeOf(crs: Json | undefined): string | undefined {
  const { authority, code } = object(crs?.id ?? list(crs?.ids)[0]);
  return typeof authority === 'string' && ['number', 'string'].includes(typeof code)
    ? `${authority}:${code}`
    : undefined;
}

export function codeInProjjson(crs: Json): string | undefined {
  const [plan, height] = list(crs.components).map(codeOf);
  const sum = plan && height?.startsWith('EPSG:') ? `${plan}+${height.slice('EPSG:'.length)}` : undefined;
  return codeOf(crs) ?? codeOf(object(crs.source_crs)) ?? sum;
}

/** Undefined where the system uses what is not known here. */
export function definitionFromProjjson(whole: Json): Definition | undefined {
  const [outer, height] = whole.type === 'CompoundCRS' ? list(whole.components) : [whole];
  const crs = object(outer?.source_crs ?? outer);
  if (crs.type !== 'ProjectedCRS' && crs.type !== 'GeographicCRS') return undefined;
  const geographic = geographicOf(object(crs.base_crs ?? crs));
  const projection = crs.type === 'ProjectedCRS' ? projectionOf(crs, geographic.unit) : undefined;
  if (crs.type === 'ProjectedCRS' && !projection) return undefined;
  if (outer.transformation) {
    const { method, parameters } = object(outer.transformation);
    if (!/^(?:Position Vector|Geocentric translations)/.test(nameOf(object(method)))) return undefined;
    geographic.toWgs84 = list(parameters).map(({ value }) => Number(value));
  }
  const axes = axesOf(crs).map(({ direction }) => String(direction));
  return checkedDefinition({ name: nameOf(crs), geographic, projection, axes, vertical: height && verticalOf(height) });
}
