// The systems that have a code. Each row of the table has, between tabs: the number; EPSG's names for the system, its
// base and its datum; the directions of its axes; EPSG's parameters where Esri's may differ; and Esri's well-known
// text, or for a compound two numbers with a +.

import { readFileSync } from 'node:fs';
import { brotliDecompressSync } from 'node:zlib';
import { codeName } from '../../geojson/crs.js';
import { type Definition, sameNumbers } from './definition.js';
import { definitionFromWkt, verticalFromWkt } from './from-wkt.js';
import { plainName } from './methods.js';
import { parseWktTree, type WktNode } from './wkt-tree.js';

type Row = [code: string, name: string, base: string, datum: string, axes: string, parameters: string, wkt: string];

let table: Buffer | undefined;

/** The first row that holds the text. Codes that are in use come before those that they replaced. */
function rowWith(text: string): Row | undefined {
  table ??= brotliDecompressSync(readFileSync(new URL('./systems.tsv.br', import.meta.url)), { chunkSize: 2 ** 23 });
  const at = table.indexOf(text);
  if (at < 0) return undefined;
  const start = table.lastIndexOf('\n', at) + 1;
  return table.toString('utf8', start, table.indexOf('\n', start)).split('\t') as Row;
}

function rowsOf(code: string): [plan: Row, height?: Row] | undefined {
  const numbers = /^(?:EPSG|ESRI):([\d+]+)$/.exec(code)?.[1].split('+') ?? [];
  const [plan, height] = numbers.map((number) => rowWith(`\n${number}\t`));
  if (!plan || (numbers.length > 1 && !height)) return undefined;
  return /^\d/.test(plan[6]) ? rowsOf(`EPSG:${plan[6]}`) : [plan, height];
}

const treeOf = (row: Row): WktNode => parseWktTree(row[6]) as WktNode;

export function esriWktOf(code: string): string | undefined {
  const rows = rowsOf(code)?.flatMap((row) => row?.[6] ?? []);
  // Few programs know the unit that Esri adds for a height above the ellipsoid.
  return rows?.join(',').replace(/^GEOGCS\["(\w+?)_3D"(.*),LINUNIT\[.*?\]/, 'GEOGCS["GCS_$1"$2');
}

export function definitionOf(code: string): Definition | undefined {
  const [plan, height] = rowsOf(code) ?? [];
  const definition = plan && definitionFromWkt(treeOf(plan));
  if (!definition) return undefined;
  const [, name, base, datum, axes, parameters] = plan;
  const { geographic, projection } = definition;
  for (const [number, value] of parameters.split(',').map((pair) => pair.split('=').map(Number))) {
    const role = projection?.method.parameters.find((each) => each.code === number)?.role;
    if (role) projection.values[role] = value;
  }
  const vertical = height && verticalFromWkt(treeOf(height));
  return {
    ...definition,
    name,
    geographic: { ...geographic, name: base || name, datum: datum || geographic.datum },
    axes: axes ? axes.split(',') : projection ? undefined : ['north', 'east'],
    vertical: height && vertical && { ...vertical, name: height[1], datum: height[3] || vertical.datum },
  };
}

/** EPSG's name for a datum that has Esri's, or GDAL's. */
export function datumName(name: string): string {
  return rowWith(`DATUM["${name.startsWith('D_') ? '' : 'D_'}${name}"`)?.[3] || name;
}

/** The code of a system that has a listed name, and is defined as that one is. A .prj has no code of its own. */
export function identify(root: WktNode): string | undefined {
  const [{ keyword, name }, height] = root.children;
  if (/[\t\n]/.test(name)) return undefined;
  const given = definitionFromWkt(root);
  const isSame = (row: Row | undefined): row is Row => {
    if (!row?.[6].startsWith(`${keyword}[`)) return false;
    const listed = definitionFromWkt(treeOf(row));
    if (!given || !listed) return JSON.stringify(treeOf(row).children[0]) === JSON.stringify(root.children[0]);
    const datums = [listed.geographic.datum, row[3]].map((each) => plainName(each.replace(/^D_/, '')));
    return sameNumbers(given, listed) && datums.includes(plainName(given.geographic.datum.replace(/^D_/, '')));
  };
  // Esri's newer names lack the prefix that GDAL still writes.
  const spellings = [`\t${keyword}["${name}",`, `\t${name}\t`, `\t${keyword}["${name.replace(/^GCS_/, '')}",`];
  const row = spellings.map(rowWith).find(isSame);
  if (!row) return undefined;
  const code = codeName(Number(row[0]));
  if (!height) return code;
  const vertical = rowWith(`\tVERTCS["${height.name}",`);
  const unit = (tree: WktNode): string | undefined => verticalFromWkt(tree)?.unit.size.toFixed(8);
  if (!vertical || unit(treeOf(vertical)) !== unit(root)) return undefined;
  const whole = rowWith(`\t${row[0]}+${vertical[0]}\n`);
  return whole ? `EPSG:${whole[0]}` : `${code}+${vertical[0]}`;
}
