// The legacy `crs` member. netmend never projects; it needs to know only whether a system counts in degrees, its unit,
// and whether two layers are in the same one.

import { isObject } from '../support/options.js';
import { FEET, FIRST_UNKNOWN, GEOGRAPHIC, GRADS, OTHER_UNITS, US_FEET, WITHOUT_HEIGHT } from './epsg/codes.js';
import { schemaOf } from './schema.js';

export interface Crs {
  /** The same for every spelling of a code, such as `EPSG:4269+5703`. Without a code, what the system calls itself. */
  name: string;
  /** The code of the system of x and y alone. */
  plan?: string;
  /** Undefined where the name does not tell. */
  inDegrees: boolean | undefined;
  /** Its longitude and latitude are in another unit than degrees. */
  otherAngle?: string;
  /** The size of a unit of projected coordinates. */
  metres?: number;
  /** It comes from a format in which it is part of the data, and no leftover of a member that GeoJSON has given up. */
  declared?: boolean;
}

const OGC_CODES: Record<string, number> = { 84: 4326, 83: 4269, 27: 4267 };
const WEB_MERCATOR_CODES = [900913, 102100, 102113, 3785];
const UNITS: [name: string, metres: number, codes?: string][] = [
  ['US survey feet', 1200 / 3937, US_FEET],
  ['feet', 0.3048, FEET],
  ['metres', 1],
];

/** `ranges` are ascending, as in "3 7-9 12". */
function isListed(ranges: string | undefined, code: number): boolean {
  const list = ranges?.split(/\s+/) ?? [];
  let [first, last] = [0, list.length - 1];
  while (first <= last) {
    const middle = (first + last) >> 1;
    const [low, high = low] = list[middle].split('-').map(Number);
    if (code < low) last = middle - 1;
    else if (code > high) first = middle + 1;
    else return true;
  }
  return false;
}

/** EPSG's numbers end at 32767, and Esri's own lie beyond. */
export function codeName(code: number): string {
  return `${code > 32767 ? 'ESRI' : 'EPSG'}:${code}`;
}

/** The number in any spelling of an EPSG, Esri or OGC code. */
function numberIn(text: string): number | undefined {
  const ogc = /CRS:?(84|83|27)h?$/i.exec(text)?.[1];
  if (ogc) return OGC_CODES[ogc];
  const digits = /(?:EPSG|ESRI)(?:[:/]+(?:[\d.]*[:/])?|\.xml#)(\d+)\/?$/i.exec(text)?.[1];
  if (!digits) return undefined;
  return WEB_MERCATOR_CODES.includes(Number(digits)) ? 3857 : Number(digits);
}

/** One number, or for a compound system that of x and y and then that of the height. */
function numbersIn(text: string): number[] | undefined {
  const sum = /^(.*\d)\+(?:(?:EPSG|ESRI):)?(\d+)$/i.exec(text);
  const parts = sum ? [sum[1], `EPSG:${sum[2]}`] : text.split(/,(?=crs:)|[?&]\d=/).slice(-2);
  const numbers = parts.map(numberIn);
  return numbers.includes(undefined) ? undefined : (numbers as number[]);
}

function fromNumbers([code, height]: number[]): Crs {
  const plan = Number.parseInt(WITHOUT_HEIGHT.split(` ${code}:`)[1] ?? `${code}`, 10);
  const names = { name: codeName(code) + (height ? `+${height}` : ''), plan: codeName(plan) };
  if (isListed(GRADS, plan)) return { ...names, inDegrees: true, otherAngle: 'grad' };
  if (isListed(GEOGRAPHIC, plan)) return { ...names, inDegrees: true };
  if (plan >= FIRST_UNKNOWN && plan < 20000) return { ...names, inDegrees: undefined };
  const metres = UNITS.find(([, , codes]) => isListed(codes, plan))?.[1];
  return { ...names, inDegrees: false, metres: metres ?? (isListed(OTHER_UNITS, plan) ? undefined : 1) };
}

/** A look at well-known text, of either version. src/files/crs parses it in full, where a format needs that. */
function fromWkt(wkt: string): Crs | undefined {
  const first = /\b(PROJCS|PROJCRS|PROJECTEDCRS|LOCAL_CS|ENGCRS|(GEOGCS|GEOGCRS|GEODCRS))\s*\[\s*"([^"]*)"/i.exec(wkt);
  if (!first) return undefined;
  const name = /^(?:unknown|unnamed|)$/i.test(first[3]) ? 'a system of its own' : first[3];
  const plan = wkt.slice(first.index).split(/VERT_?CR?S\s*\[|TARGETCRS\s*\[/i)[0];
  if (first[2]) {
    const [, unit, radians] = [...plan.matchAll(/\b(?:ANGLE)?UNIT\s*\[\s*"([^"]*)"\s*,\s*([\d.eE+-]+)/gi)].at(-1) ?? [];
    const isOther = Math.abs(Number(radians) - Math.PI / 180) > 1e-4;
    return { name, inDegrees: true, ...(isOther && { otherAngle: unit.toLowerCase() }) };
  }
  const metres = Number([...plan.matchAll(/UNIT\s*\[\s*"[^"]*"\s*,\s*([\d.eE+-]+)/gi)].at(-1)?.[1]);
  const usual = UNITS.find(([, size]) => Math.abs(size - metres) < 1e-8)?.[1];
  return { name, inDegrees: false, metres: usual ?? (metres > 0 ? metres : undefined) };
}

function textOf(crs: unknown): unknown {
  if (!isObject(crs)) return crs;
  if (!isObject(crs.properties)) return undefined;
  const { name, href, code } = crs.properties;
  return name ?? href ?? (code === undefined ? undefined : `EPSG:${code}`);
}

/** The code or the definition that a `crs` member holds. */
export function crsText(crs: unknown): string | undefined {
  const text = textOf(crs);
  return typeof text === 'string' ? text : undefined;
}

export function readCrs(crs: unknown): Crs | undefined {
  const text = crsText(crs);
  if (text === undefined) return undefined;
  const numbers = text.length < 500 ? numbersIn(text) : undefined;
  return numbers ? fromNumbers(numbers) : (fromWkt(text) ?? { name: text, inDegrees: undefined });
}

/** The system of a collection, given its members. A file's own definition tells more than a code that is not listed. */
export function crsOf(members: Record<string, unknown> | undefined): Crs | undefined {
  const named = readCrs(members?.crs);
  const system = schemaOf(members).crs;
  if (!system) return named;
  const coded = readCrs(system.code);
  // WGS 84 has no member. A member that the caller has changed or removed wins.
  if (named ? coded && coded.plan !== named.plan && coded.plan !== undefined : coded?.plan !== 'EPSG:4326')
    return named;
  const known = (named ?? coded) as Crs;
  const defined = readCrs(system.wkt);
  return {
    ...known,
    inDegrees: known.inDegrees ?? defined?.inDegrees,
    otherAngle: known.otherAngle ?? defined?.otherAngle,
    metres: known.metres ?? defined?.metres,
    declared: true,
  };
}

/** The geographic space knows only degrees. */
export function angleWarning(crs: Crs | undefined): string | undefined {
  if (!crs?.otherAngle) return undefined;
  return `The unit of ${crs.name} is the ${crs.otherAngle}, but its coordinates are measured as degrees, so lengths and tolerances are not true metres. Reproject the file first, as with ogr2ogr -t_srs EPSG:4326.`;
}

/** The unit of a projected collection's coordinates, such as "US survey feet", where its system tells. */
export function unitOf(members: Record<string, unknown> | undefined): string | undefined {
  const metres = metresPerUnit(members);
  return UNITS.find(([, size]) => size === metres)?.[0] ?? (metres ? `units of ${metres} m` : undefined);
}

/** The size of that unit. */
export function metresPerUnit(members: Record<string, unknown> | undefined): number | undefined {
  return crsOf(members)?.metres;
}

/** Whether x and y plainly mean something else in one system than in the other. Heights play no part. */
export function crsDiffer(a: Crs | undefined, b: Crs | undefined): boolean {
  if (a?.inDegrees === undefined || b?.inDegrees === undefined) return false;
  if (a.plan && b.plan) return a.plan !== b.plan;
  return a.inDegrees !== b.inDegrees || Math.abs((a.metres ?? NaN) - (b.metres ?? NaN)) > 1e-8;
}
