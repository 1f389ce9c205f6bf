// Seeded damage to each part of a GeoPackage, a Shapefile and a zip archive. FUZZ_RUNS=20000 makes it a long run.

import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { seeded } from '../../../benchmarks/networks/random.js';
import { prjOf, projjsonOf, systemFromProjjson, systemFromWkt } from '../../../src/files/crs/index.js';
import { NetmendError } from '../../../src/support/errors.js';
import { load, save, withRows } from '../formats/judges.js';

const RUNS = Number(process.env.FUZZ_RUNS ?? 120);
const timeout = 60_000 + 100 * RUNS;

const lines = withRows(
  Array.from({ length: 60 }, (_, n) => ({ name: n % 3 ? `Straße ${n}` : null, n, x: n / 4, day: '2024-02-29' })),
);
const ring = (size) => [
  [0, 0, 1, 2],
  [size, 0, 1, 2],
  [0, size, 1, 2],
  [0, 0, 1, 2],
];
const polygons = {
  ...lines,
  features: lines.features
    .slice(0, 5)
    .map((feature) => ({ ...feature, geometry: { type: 'Polygon', coordinates: [ring(9), ring(1)] } })),
};

/** `exact` says that a checksum covers the data. */
const SAMPLES = [
  { name: 'in.gpkg' },
  { name: 'in.shp' },
  { name: 'in.shp', without: 'shx' },
  { name: 'in.shp', collection: polygons },
  { name: 'in.shp', part: 'shx' },
  { name: 'in.shp', part: 'dbf' },
  { name: 'in.zip', exact: true },
];

function damaged(bytes, random) {
  const below = (bound) => Math.floor(random() * bound);
  const copy = Buffer.from(bytes);
  for (let left = 1 + below(3); left > 0; left--) {
    // Headers are small, and a database is mostly zeros.
    let at = below(4) === 0 ? below(200) : below(copy.length);
    if (copy.length > 2 ** 15 && below(2)) at = below(copy.length / 4096) * 4096 + below(40);
    else if (copy.length > 2 ** 15) while (at < copy.length - 1 && bytes[at] === 0) at = below(copy.length);
    at %= copy.length;
    if (below(2)) copy[at] ^= 1 << below(8);
    else copy.fill([0, 0x7f, 0xff][below(3)], at, Math.min(copy.length, at + 1 + below(4)));
  }
  return copy;
}

describe.for(SAMPLES)('$name, in $part, without $without', ({ name, part, without, collection = lines, exact }) => {
  async function prepare() {
    const { path } = await save(collection, name);
    if (without) rmSync(path.replace(/shp$/, without));
    const target = part ? path.replace(/shp$/, part) : path;
    const { features } = await load(path);
    /** Undefined for a refusal. Any other error fails the test. */
    async function outcome(bytes) {
      writeFileSync(target, bytes);
      try {
        return await load(path);
      } catch (error) {
        if (!(error instanceof NetmendError)) throw error;
        return undefined;
      }
    }
    return { features, bytes: readFileSync(target), outcome };
  }

  test('is read whole or refused, whatever the damage', { timeout }, async () => {
    const { features, bytes, outcome } = await prepare();
    const random = seeded(1);
    let refused = 0;
    for (let i = 0; i < RUNS; i++) {
      const copy = damaged(bytes, random);
      const result = await outcome(copy);
      // A star marks a row as deleted.
      const deletes = part === 'dbf' && copy.some((byte, at) => byte === 42 && bytes[at] !== 42);
      if (!result) refused++;
      else if (exact && result.warnings.length === 0) expect(result.features, `run ${i}`).toEqual(features);
      else if (!deletes) expect(result.features, `run ${i}`).toHaveLength(features.length);
    }
    expect(refused).toBeGreaterThan(0);
  });

  test('is refused when it is cut off', { timeout }, async () => {
    const { bytes, outcome } = await prepare();
    const step = name.endsWith('gpkg') ? 2048 : Math.ceil(bytes.length / RUNS);
    // The last byte of a .dbf only marks its end.
    for (let length = 0; length < bytes.length - 1; length += step) {
      expect(await outcome(bytes.subarray(0, length)), `${length} bytes`).toBeUndefined();
    }
  });
});

test('a garbled coordinate system is passed on or passed over, and never throws', { timeout }, () => {
  const random = seeded(2);
  const [wkt, json] = [prjOf({ code: 'EPSG:7415' }), JSON.stringify(projjsonOf({ code: 'EPSG:7415' }))];
  const pick = (items) => items[Math.floor(random() * items.length)];
  let converted = 0;
  for (let i = 0; i < RUNS; i++) {
    const text = wkt.replace(/"[^"]*"|[\w.]+|[[\]]/g, (token) =>
      random() < 0.01 ? pick(['', '[', ']', '"', 'UNIT', '1e999', 'X[]']) : token,
    );
    if (projjsonOf(systemFromWkt(text))) converted++;
    const tree = JSON.parse(json, (key, value) =>
      key === 'id' ? undefined : key && random() < 0.01 ? pick([null, 5, 'a', [], [[]], {}]) : value,
    );
    expect(prjOf(systemFromProjjson(tree)) ?? '').not.toMatch(/NaN|undefined/);
  }
  expect(converted).toBeGreaterThan(0);
  expect(converted).toBeLessThan(RUNS);
});

test('a sector of zeros in a .dbf is refused, and not read as nulls', async () => {
  const { path } = await save(lines, 'in.shp');
  const dbf = path.replace(/shp$/, 'dbf');
  writeFileSync(dbf, readFileSync(dbf).fill(0, 512, 1024));
  await expect(load(path)).rejects.toThrow(/feature \d+ has only zero bytes for its row, so the .dbf is damaged/);
});

test.for(['gpkg', 'shp', 'zip', 'parquet'])('a .%s whose start is lost is not taken for JSON', async (extension) => {
  const { path } = await save(lines, `in.${extension}`);
  writeFileSync(path, readFileSync(path).fill(0, 0, 512));
  await expect(load(path)).rejects.toThrow('is damaged, or of another format');
});

test.for(['shp', 'csv'])('a .prj that is cut off beside a .%s gets a warning', async (extension) => {
  const { path } = await save(lines, `in.${extension}`);
  writeFileSync(path.replace(/\w+$/, 'prj'), prjOf({ code: 'EPSG:25833' }).slice(0, 90));
  const { warnings, schema } = await load(path);
  expect([warnings, schema.crs]).toEqual([[expect.stringContaining('not well-known text')], null]);
});

test("a GIS's CSV that is cut in its last cell gets a warning", async () => {
  const { path } = await save(withRows([{ n: 1234 }, { n: 5678 }]), 'in.csv');
  writeFileSync(path, readFileSync(path).subarray(0, -3));
  expect((await load(path)).warnings).toEqual([expect.stringContaining('may be cut off: line 3')]);
});
