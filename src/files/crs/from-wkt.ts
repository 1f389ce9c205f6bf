// Reads well-known text: the first version as GDAL and as Esri write it, and the second.

import {
  checkedDefinition,
  checkedProjection,
  convert,
  DEGREE,
  type Definition,
  type Geographic,
  METRE,
  nearly,
  type Projection,
  type Unit,
  type Vertical,
} from './definition.js';
import { kindOf, type Method, methodNamed, methodNumbered, plainName, roleOf } from './methods.js';
import type { WktNode } from './wkt-tree.js';

const PROJECTED = ['PROJCS', 'PROJCRS', 'PROJECTEDCRS'];
const GEOGRAPHIC = ['GEOGCS', 'GEOGCRS', 'GEOGRAPHICCRS', 'GEODCRS', 'BASEGEOGCRS', 'BASEGEODCRS'];
const VERTICAL = ['VERT_CS', 'VERTCS', 'VERTCRS'];
const WRAPPERS = ['COMPD_CS', 'COMPOUNDCRS', 'BOUNDCRS', 'SOURCECRS'];

function find(node: WktNode, keywords: string[]): WktNode | undefined {
  return node.first(...keywords) ?? node.all(...WRAPPERS).map((inner) => find(inner, keywords))[0];
}

function unitIn(node: WktNode | undefined): Unit | undefined {
  const unit = node?.first('UNIT', 'LENGTHUNIT', 'ANGLEUNIT');
  return unit ? { name: unit.name, size: unit.number(1) } : node?.first('AXIS') && unitIn(node.first('AXIS'));
}

/** Such as `EPSG:5221`, where the text gives one for the whole system. */
export function codeInWkt(root: WktNode): string | undefined {
  const id = root.children.length === 1 ? root.children[0].first('AUTHORITY', 'ID') : undefined;
  return id && `${id.name.toUpperCase()}:${id.values[1]}`;
}

export function verticalFromWkt(root: WktNode): Vertical | undefined {
  const node = find(root, VERTICAL);
  const datum = node?.first('VERT_DATUM', 'VDATUM', 'ENSEMBLE');
  if (!node || !datum) return undefined;
  const direction = node.all('PARAMETER').find(({ name }) => name === 'Direction');
  const down = direction?.number(1) === -1 || /down/i.test(String(node.first('AXIS')?.values[1]));
  return { name: node.name, datum: datum.name, unit: unitIn(node) ?? METRE, down };
}

function geographicOf(node: WktNode): Geographic | undefined {
  const datum = node.first('DATUM', 'ENSEMBLE', 'GEODETICDATUM');
  const ellipsoid = datum?.first('SPHEROID', 'ELLIPSOID');
  if (!datum || !ellipsoid) return undefined;
  const meridian = node.first('PRIMEM');
  return {
    name: node.name,
    datum: datum.name.replace(/ ensemble$/, ''),
    ellipsoid: {
      name: ellipsoid.name,
      radius: convert(ellipsoid.number(1), unitIn(ellipsoid) ?? METRE, METRE),
      inverseFlattening: ellipsoid.number(2),
    },
    meridian: {
      name: meridian?.name ?? 'Greenwich',
      degrees: convert(meridian?.number(1) ?? 0, unitIn(meridian) ?? DEGREE, DEGREE),
    },
    unit: unitIn(node) ?? unitIn(meridian) ?? DEGREE,
    toWgs84: datum.first('TOWGS84')?.values.map(Number),
  };
}

/** The first version gives several methods one name. Their parameters or axes tell them apart. */
function settle(
  name: string,
  method: Method,
  values: Projection['values'],
  others: Map<string, number>,
  axes: string[],
): Method {
  const plain = plainName(name);
  if (plain === 'lambertconformalconic' && values.parallel2 === undefined) {
    if (values.parallel1 === undefined || nearly(values.parallel1, values.latitude ?? 0)) {
      delete values.parallel1;
      return methodNumbered(9801);
    }
    values.parallel2 = values.parallel1;
  }
  if (plain === 'polarstereographic' && Math.abs(values.latitude ?? 0) !== 90) {
    values.parallel1 = values.latitude;
    delete values.latitude;
    return methodNumbered(9829);
  }
  if (plain === 'krovak') {
    const turned = others.get('xyplanerotation') === 90 || (!others.has('xscale') && axes[0] === 'east');
    if (turned || others.get('xscale') === 1)
      for (const key of ['xscale', 'yscale', 'xyplanerotation']) others.delete(key);
    return methodNumbered(turned ? 1041 : 9819);
  }
  if (method.parameters.some(({ role }) => role === 'skew')) {
    values.skew ??= others.get('xyplanerotation') ?? values.azimuth;
    others.delete('xyplanerotation');
  }
  return method;
}

function projectionOf(node: WktNode, angle: Unit, axes: string[]): Projection | undefined {
  const conversion = node.first('CONVERSION') ?? node;
  const name = conversion.first('PROJECTION', 'METHOD')?.name ?? '';
  const named = methodNamed(name);
  // An extension overrides what the rest says.
  if (!named || node.first('EXTENSION')) return undefined;
  const unit = unitIn(node) ?? METRE;
  const values: Projection['values'] = {};
  const others = new Map<string, number>();
  for (const parameter of conversion.all('PARAMETER')) {
    const role = roleOf(parameter.name);
    const own = role && { angle, length: unit, scale: METRE }[kindOf(role)];
    if (own) values[role] = convert(parameter.number(1), unitIn(parameter) ?? own, own);
    else others.set(plainName(parameter.name), parameter.number(1));
  }
  const method = settle(name, named, values, others, axes);
  return [...others.values()].every((value) => value === 0) ? checkedProjection({ method, values, unit }) : undefined;
}

/** Undefined where the system uses what is not known here, since a definition that is nearly right would misplace data. */
export function definitionFromWkt(root: WktNode): Definition | undefined {
  const projected = find(root, PROJECTED);
  const base = projected ? projected.first(...GEOGRAPHIC) : find(root, GEOGRAPHIC);
  const geographic = base && geographicOf(base);
  if (!geographic) return undefined;
  const node = projected ?? base;
  const axes = node.all('AXIS').map(({ values }) => String(values[1]).toLowerCase());
  const projection = projected && projectionOf(projected, geographic.unit, axes);
  if (projected && !projection) return undefined;
  const shift = root.first('BOUNDCRS')?.first('ABRIDGEDTRANSFORMATION');
  // Three translations mean the same in every convention.
  if (shift && shift.all('PARAMETER').length !== 3) return undefined;
  if (shift) geographic.toWgs84 = shift.all('PARAMETER').map((parameter) => parameter.number(1));
  return checkedDefinition({ name: node.name, geographic, projection, axes, vertical: verticalFromWkt(root) });
}
