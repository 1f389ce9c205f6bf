// Cuts the two tables of coordinate systems, which are committed, from @esri/proj-codes and from PROJ's copy of the EPSG
// dataset. Run it again only for newer codes:  node .build/coordinate-systems.mjs /usr/share/proj/proj.db

import { copyFileSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { brotliCompressSync } from 'node:zlib';
import sqlite from 'node-sqlite3-wasm';

const require = createRequire(import.meta.url);
const esri = (kind) => Object.values(require(`@esri/proj-codes/pe_list_${kind}.json`))[0];

// SQLite locks by making a folder beside the file.
const folder = mkdtempSync(join(tmpdir(), 'proj-'));
copyFileSync(process.argv[2], join(folder, 'proj.db'));
const database = new sqlite.Database(join(folder, 'proj.db'));
const byCode = (sql) => new Map(database.all(sql).map((row) => [Number(row.code), row]));

const AXES = `(SELECT group_concat(orientation) FROM (SELECT orientation FROM axis WHERE coordinate_system_auth_name = 'EPSG'
  AND coordinate_system_code = c.coordinate_system_code ORDER BY coordinate_system_order)) AS axes`;
const geographic = byCode(`SELECT c.code, c.name, d.name AS datum, c.datum_code, c.type, c.deprecated, ${AXES}
  FROM geodetic_crs c JOIN geodetic_datum d ON d.auth_name = 'EPSG' AND d.code = c.datum_code
  WHERE c.auth_name = 'EPSG' AND c.type LIKE 'geographic%' ORDER BY c.deprecated, c.code`);
const projected = byCode(
  `SELECT c.code, c.name, c.geodetic_crs_code AS base, ${AXES} FROM projected_crs c WHERE c.auth_name = 'EPSG'`,
);
const vertical = byCode(`SELECT c.code, c.name, d.name AS datum FROM vertical_crs c
  JOIN vertical_datum d ON d.auth_name = 'EPSG' AND d.code = c.datum_code WHERE c.auth_name = 'EPSG'`);
const compound = byCode(
  "SELECT code, name, horiz_crs_code AS plan, vertical_crs_code AS height FROM compound_crs WHERE auth_name = 'EPSG'",
);
const conversions = byCode(`SELECT v.*, c.code, (SELECT uom_code FROM axis WHERE coordinate_system_auth_name = 'EPSG'
  AND coordinate_system_code = c.coordinate_system_code) AS unit FROM projected_crs c
  JOIN conversion_table v ON v.auth_name = 'EPSG' AND v.code = c.conversion_code WHERE c.auth_name = 'EPSG'`);
const version = database.get("SELECT value FROM metadata WHERE key = 'EPSG.VERSION'").value;
database.close();
rmSync(folder, { recursive: true });

const flat = [...geographic.values()].filter(({ type }) => type === 'geographic 2D');
const plans = new Map([...compound].map(([code, { plan }]) => [code, Number(plan)]));
for (const [code, { type, name, datum_code }] of geographic) {
  const twins = type === 'geographic 3D' ? flat.filter((each) => each.datum_code === datum_code) : [];
  const twin = twins.find((each) => each.name === name) ?? twins[0];
  if (twin) plans.set(code, Number(twin.code));
}

const systems = new Map();
for (const entry of ['geogcs', 'projcs', 'vertcs'].flatMap(esri)) {
  // Esri keeps its older number for a system that EPSG has taken up since.
  systems.set(entry.latestWkid, entry);
  if (!systems.has(entry.wkid)) systems.set(entry.wkid, entry);
}
const rank = ([code, { latestWkid, deprecated }]) => (code !== latestWkid) * 2e6 + (deprecated !== 'no') * 1e6 + code;

const [DEGREES, PACKED_DEGREES, UNITY] = [9102, 9110, 9201];

/** EPSG writes 37°56′ as 37.56. */
function unpack(packed) {
  const [, degrees, minutes, seconds] = /(\d+)\.(\d\d)(\d+)/.exec(packed.toFixed(10));
  return Number((Math.sign(packed) * (Number(degrees) + minutes / 60 + seconds / 1e6 / 3600)).toPrecision(15));
}

/** Esri rounds some parameters and orders the parallels otherwise, so that PROJ would not know the system again. */
function parametersOf(code, wkt) {
  const conversion = conversions.get(code);
  if (!conversion || !wkt.includes('UNIT["Degree"')) return '';
  const given = [1, 2, 3, 4, 5, 6, 7].flatMap((n) => {
    const [value, unit] = [conversion[`param${n}_value`], Number(conversion[`param${n}_uom_code`])];
    if (![DEGREES, PACKED_DEGREES, UNITY, Number(conversion.unit)].includes(unit)) return [];
    return [[Number(conversion[`param${n}_code`]), unit === PACKED_DEGREES ? unpack(value) : value]];
  });
  const esris = [...wkt.matchAll(/PARAMETER\["\w+",(.*?)\]/g)].map(([, value]) => Number(value));
  const isEsris = (value) => esris.some((each) => Math.abs(each - value) <= 1e-13 * Math.abs(value));
  return given
    .filter(([name, value]) => name === 8823 || name === 8824 || !isEsris(value))
    .map((pair) => pair.join('='));
}

function row([code, { wkt, description }]) {
  const own = projected.get(code) ?? geographic.get(code) ?? vertical.get(code);
  const base = geographic.get(Number(own?.base));
  const datum = (base ?? own)?.datum?.replace(/ ensemble$/, '');
  return [code, own?.name ?? description, base?.name, datum, own?.axes, parametersOf(code, wkt), wkt];
}
const rows = [
  ...[...systems].sort((a, b) => rank(a) - rank(b)).map(row),
  ...[...compound].map(([code, { name, plan, height }]) => [code, name, '', '', '', '', `${plan}+${height}`]),
  ...[...plans]
    .filter(([code, plan]) => geographic.has(code) && !systems.has(code) && systems.has(plan))
    .map(([code, plan]) => row([code, systems.get(plan)])),
];
writeFileSync(
  'src/files/crs/systems.tsv.br',
  brotliCompressSync(`\n${rows.map((each) => `${each.join('\t')}\n`).join('')}`),
);

/** A run goes on over the codes that are not among `all`. */
function ranges(all, wanted) {
  const runs = [];
  let open = false;
  for (const code of all.toSorted((a, b) => a - b)) {
    if (wanted(code) && open) runs.at(-1)[1] = code;
    else if (wanted(code)) runs.push([code]);
    open = wanted(code);
  }
  return runs.map((run) => run.join('-'));
}
const constant = (comment, name, words) =>
  `\n/** ${comment} */\nexport const ${name}: string = \`\n${words
    .join(' ')
    .replace(/(.{1,114})(?: |$)/g, '  $1\n')
    .trimEnd()}\`;\n`;

const unitOf = (code) => /PROJCS.*UNIT\["(\w+)"/.exec(systems.get(code).wkt)?.[1];
const planar = [...systems.keys()].filter(unitOf);
const placed = [...new Set([...systems.keys(), ...projected.keys(), ...geographic.keys()])].filter(
  (code) => !systems.get(code)?.wkt.startsWith('VERTCS'),
);
const inDegrees = (code) => geographic.has(code) || systems.get(code)?.wkt.startsWith('GEOGCS') === true;
const inGrads = (code) => /^GEOGCS.*UNIT\["Grad"/.test(systems.get(code)?.wkt);
const inUnit = (accepts) => ranges(planar, (code) => accepts(unitOf(code)));
writeFileSync(
  'src/geojson/epsg/codes.ts',
  [
    `// Written by .build/coordinate-systems.mjs, from the EPSG dataset (${version}, by IOGP) and Esri's list of systems.\n`,
    constant('In longitude and latitude.', 'GEOGRAPHIC', ranges(placed, inDegrees)),
    constant('Those of them that count in grads.', 'GRADS', ranges(placed, inGrads)),
    constant(
      'Projected, in US survey feet.',
      'US_FEET',
      inUnit((unit) => unit === 'Foot_US'),
    ),
    constant(
      'Projected, in international feet.',
      'FEET',
      inUnit((unit) => unit === 'Foot'),
    ),
    constant(
      'Projected, in links, yards and the like.',
      'OTHER_UNITS',
      inUnit((unit) => !/^(Meter|Foot|Foot_US)$/.test(unit)),
    ),
    constant(
      'A system with heights, and the system of its x and y alone.',
      'WITHOUT_HEIGHT',
      [...plans].sort(([a], [b]) => a - b).map((pair) => pair.join(':')),
    ),
    `\n/** The codes from here to 20000 are yet to be given out. */\nexport const FIRST_UNKNOWN = ${Math.max(...placed.filter((code) => code < 20000)) + 1};\n`,
  ].join(''),
);
