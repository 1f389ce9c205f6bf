// A coordinate system in terms that well-known text, in its three dialects, and PROJJSON have in common.

import { type Method, neutralValue, type Role } from './methods.js';

export interface Unit {
  name: string;
  /** In metres or radians. */
  size: number;
}

export const METRE: Unit = { name: 'metre', size: 1 };
export const DEGREE: Unit = { name: 'degree', size: Math.PI / 180 };

export interface Geographic {
  name: string;
  datum: string;
  /** The inverse flattening of a sphere is 0. */
  ellipsoid: { name: string; radius: number; inverseFlattening: number };
  meridian: { name: string; degrees: number };
  unit: Unit;
  /** The three or seven parameters of a shift to WGS 84. */
  toWgs84?: number[];
}

export interface Projection {
  method: Method;
  /** Angles are in the unit of the geographic system, and lengths in `unit`. */
  values: Partial<Record<Role, number>>;
  unit: Unit;
}

export interface Vertical {
  name: string;
  datum: string;
  unit: Unit;
  down: boolean;
}

export interface Definition {
  name: string;
  geographic: Geographic;
  projection?: Projection;
  /** The directions of the axes, such as north and east, where they are stated. */
  axes?: string[];
  vertical?: Vertical;
}

export function nearly(a: number, b: number, share = 1e-9): boolean {
  return Math.abs(a - b) <= share * Math.max(Math.abs(a), Math.abs(b));
}

/** A value in another unit. It keeps its digits where the two differ only by rounding. */
export function convert(value: number, from: Unit, to: Unit): number {
  return nearly(from.size, to.size) ? value : Number(((value * from.size) / to.size).toPrecision(15));
}

/** Undefined if a value would be lost, because the method has no parameter for it. */
export function checkedProjection(projection: Projection): Projection | undefined {
  const used = (role: Role): boolean => projection.method.parameters.some((each) => each.role === role);
  const entries = Object.entries(projection.values) as [Role, number][];
  return entries.every(([role, value]) => used(role) || value === neutralValue(role)) ? projection : undefined;
}

/** The numbers that place a coordinate on the ellipsoid. */
function numbersOf({ geographic: { ellipsoid, meridian, unit }, projection }: Definition): number[] {
  const own = projection?.method.parameters.map(({ role }) => projection.values[role] ?? neutralValue(role)) ?? [];
  const method = projection ? [projection.method.code, projection.unit.size] : [];
  return [ellipsoid.radius, ellipsoid.inverseFlattening, meridian.degrees, unit.size, ...method, ...own];
}

export function checkedDefinition(definition: Definition): Definition | undefined {
  const numbers = [
    ...numbersOf(definition),
    ...(definition.geographic.toWgs84 ?? []),
    definition.vertical?.unit.size ?? 1,
  ];
  return numbers.every(Number.isFinite) ? definition : undefined;
}

/** A cone through two parallels is the same whichever is named first, and Esri and GDAL differ in that. */
function withParallelsInOrder(definition: Definition): Definition {
  const { projection } = definition;
  const { parallel1, parallel2 } = projection?.values ?? {};
  if (!projection || parallel1 === undefined || parallel2 === undefined || parallel1 < parallel2) return definition;
  const values = { ...projection.values, parallel1: parallel2, parallel2: parallel1 };
  return { ...definition, projection: { ...projection, values } };
}

export function sameNumbers(a: Definition, b: Definition): boolean {
  const [first, second] = [a, b].map(withParallelsInOrder).map(numbersOf);
  // EPSG rounds to nine digits what Esri gives in full.
  return first.length === second.length && first.every((value, i) => nearly(value, second[i], 1e-8));
}
