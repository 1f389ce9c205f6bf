// Seeded damage to a small file of each format. FUZZ_RUNS=20000 makes it a long run.

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { seeded } from '../../../benchmarks/networks/random.js';
import { writeWkb } from '../../../src/files/geometry/write-wkb.js';
import { NetmendError } from '../../../src/support/errors.js';
import { file, folder } from '../drivers/files.js';
import { hasOsmium, lineOf, load, openDuckDb, osmNode, osmWay, osmXml, run, save, withRows } from './judges.js';
import { blob, blockOf, pbfOf } from './pbf-files.js';

const RUNS = Number(process.env.FUZZ_RUNS ?? 120);
const sql = await openDuckDb();
const osmium = hasOsmium();

const rows = Array.from({ length: 12 }, (_, i) => ({
  name: i % 3 ? `Straße "${i % 2}"` : null,
  n: i,
  x: i / 4,
  day: '2024-02-29',
}));
const ours = async (name) => readFileSync((await save(withRows(rows), name)).path);
const wkb = writeWkb(lineOf([0, 0, 1], [1, 1, 2]), { z: true, m: false }).toString('hex');
const map = osmXml([
  ...[1, 2, 3, 4].map((id) => osmNode(id, id / 7, -id)),
  ...[1, 2, 3].map((id) => osmWay(id, [id, id + 1])),
]);

function byOsmium(options) {
  const path = file(map, 'in.osm');
  run('osmium', 'cat', path, '-f', `pbf,${options}`, '-o', `${path}.pbf`);
  return readFileSync(`${path}.pbf`);
}

async function byDuckDb(options) {
  const path = join(folder(), 'in.parquet');
  const query = `SELECT from_hex('${wkb}') AS geometry, range AS n, 'u' || range AS code, range / 3 AS x, range::DECIMAL(25,2) AS d,
    [{a: nullif(x, 1), m: MAP {'k': x}} FOR x IN range(range % 4)] AS list, make_timestamp(range) AS t FROM range(40)`;
  await sql(`COPY (${query}) TO '${path}' (${options})`);
  return readFileSync(path);
}

/** `framed` says that the format states its counts, so that no damage may change the number of features. */
const SAMPLES = [
  { name: 'CSV with WKT', make: () => ours('out.csv') },
  { name: 'CSV with WKB', make: () => Buffer.from(`Title\na;b;geom\n${`1,5;"x\ny";${wkb}\n`.repeat(4)}`) },
  {
    name: 'CSV with curves',
    make: () =>
      Buffer.from(`a\twkt\n${'1\tMULTICURVE(COMPOUNDCURVE((0 0,1 0),CIRCULARSTRING(1 0,2 1,3 0)))\n'.repeat(3)}`),
  },
  { name: 'OSM XML', make: () => Buffer.from(map.trim()), whole: true },
  { name: 'PBF', make: () => pbfOf(blob('OSMData', blockOf({ granularity: 100, offset: 0 }), null)) },
  { name: 'PBF with zlib', make: () => byOsmium('pbf_compression=zlib'), needs: osmium, framed: true },
  { name: 'PBF with LZ4', make: () => byOsmium('pbf_compression=lz4,pbf_dense_nodes=false'), needs: osmium },
  { name: 'our Parquet', make: () => ours('out.parquet'), framed: true, whole: true },
  ...['uncompressed', 'uncompressed, PARQUET_VERSION v2', 'zstd', 'gzip'].map((codec) => ({
    name: `Parquet, ${codec}`,
    make: () => byDuckDb(`COMPRESSION ${codec}`),
    needs: sql !== undefined,
    framed: true,
    whole: true,
  })),
];

function damaged(bytes, random) {
  const below = (bound) => Math.floor(random() * bound);
  let copy = Buffer.from(bytes);
  for (let left = 1 + below(3); left > 0; left--) {
    const at = below(copy.length);
    const end = Math.min(copy.length, at + 1 + below(8));
    const kind = below(8);
    if (kind < 3) copy[at] ^= 1 << below(8);
    else if (kind === 3) copy[at] = below(256);
    else if (kind === 4) copy.fill(below(2) ? 0xff : 0, at, end);
    // The largest count that a varint of 32 bits holds.
    else if (kind === 5) Buffer.of(0xfe, 0xff, 0xff, 0xff, 0x07).copy(copy, at);
    else copy = Buffer.concat([copy.subarray(0, kind === 6 ? at : end), copy.subarray(kind === 6 ? end : at)]);
  }
  return copy;
}

/** Undefined for a refusal. Any other error fails the test. */
async function outcome(path, bytes) {
  writeFileSync(path, bytes);
  try {
    return await load(path);
  } catch (error) {
    if (!(error instanceof NetmendError)) throw error;
    expect(error.message).not.toMatch(/Cannot read prop|is not a function|out of range|\[object /);
    return undefined;
  }
}

describe.for(SAMPLES)('$name', ({ make, needs = true, framed, whole }) => {
  test.skipIf(!needs)('is read or refused, whatever the damage', { timeout: 30_000 + 50 * RUNS }, async () => {
    const bytes = await make();
    const path = file(bytes, 'in');
    const { features } = await load(path);
    const random = seeded(1);
    let refused = 0;
    for (let i = 0; i < RUNS; i++) {
      const result = await outcome(path, damaged(bytes, random));
      if (!result) refused++;
      else if (framed && result.warnings.length === 0)
        expect(result.features, `run ${i}`).toHaveLength(features.length);
    }
    expect(refused).toBeGreaterThan(RUNS / 4);
  });

  test.skipIf(!needs)('is refused when it is cut off, unless what is left is a file of its own', async () => {
    const bytes = await make();
    const path = file(bytes, 'in');
    const { shapes } = await load(path);
    for (let length = 1; length < bytes.length; length += Math.ceil(bytes.length / RUNS)) {
      const result = await outcome(path, bytes.subarray(0, length));
      if (whole) expect(result).toBeUndefined();
      else if (result)
        expect(result.shapes.filter(Boolean)).toEqual(shapes.slice(0, result.shapes.filter(Boolean).length));
    }
  });
});
