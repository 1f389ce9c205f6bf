import { describe, expect, test } from 'vitest';
import { damage } from '../../benchmarks/networks/damage.js';
import { collectionOf, fromOrigin } from '../../benchmarks/networks/lines.js';
import { seeded } from '../../benchmarks/networks/random.js';
import { gridCity } from '../../benchmarks/networks/sound.js';
import { addEvidence, gatherEvidence } from '../../src/analysis/tolerance/evidence.js';
import { suggestTolerance } from '../../src/analysis/tolerance/suggest-tolerance.js';
import { fromGeoJSON } from '../../src/index.js';
import { Workspace } from '../../src/network/workspace.js';
import { build } from '../support/lines.js';
import { hasSharedData, SKIP_NOTE, sharedData } from '../support/shared-data.js';

const CITY = gridCity(2000, 3);
const networkOf = (lines, space = 'planar') => fromGeoJSON(collectionOf(lines, space), { space });
const suggested = (lines, space?) => suggestTolerance(networkOf(lines, space));

describe.each(['planar', 'geographic'])('in %s space', (space) => {
  test.each([0.02, 0.3, 2])('faults of up to %s get a tolerance of about that', (size) => {
    const { tolerance, basis, chance } = suggested(damage(CITY, { size }).lines, space);
    expect(basis).toBe('faults');
    expect(tolerance / size).toBeGreaterThanOrEqual(0.6);
    expect(tolerance / size).toBeLessThanOrEqual(2);
    expect(chance).toBeLessThan(0.05);
  });

  test('a sound city gets a millimetre', () => {
    expect(suggested(CITY, space)).toMatchObject({ tolerance: 0.001, basis: 'no faults', joins: 0, chance: 0 });
  });
});

test('with too few free ends, it says so', () => {
  const suggestion = suggestTolerance(build(['0 0, 10 0', '10.3 0, 20 0']));
  expect(suggestion).toMatchObject({ basis: 'too few free ends', freeEnds: 4 });
  expect(suggestion.reason).toContain('too few free ends');
  expect(suggestTolerance(build([]))).toMatchObject({ basis: 'too few free ends', freeEnds: 0, tolerance: 0.001 });
});

/** Side lines off one main, each of which stops `short()` before another main that is `apart` from the first. */
function comb(count, apart, short) {
  const teeth = Array.from({ length: count }, (_, i) => [
    [fromOrigin(40 * i, 0), fromOrigin(40 * i + 40, 0)],
    [fromOrigin(40 * i, 0), fromOrigin(40 * i, apart - short(i))],
  ]);
  return [...teeth.flat(), [fromOrigin(-40, apart), fromOrigin(40 * count, apart)]];
}

test('house connections that stop 1 to 4 m from another pipe are not taken for faults', () => {
  const random = seeded(1);
  const pipes = comb(600, 12, (i) => (i % 3 === 0 ? 0.004 * random() : 1 + 3 * random()));
  expect(suggested(pipes).tolerance).toBe(0.004);
});

test('nor are dead ends that only thin out slowly, however long their lines', () => {
  const random = seeded(1);
  expect(suggested(comb(900, 100, () => 1 + 12 * random() * random())).tolerance).toBe(0.001);
});

test('nor are rows of long dead ends, 3 m apart', () => {
  const rows = Array.from({ length: 100 }, (_, i) => [fromOrigin(3 * i, 0), fromOrigin(3 * i, 200)]);
  expect(suggested(rows)).toMatchObject({ tolerance: 0.001, basis: 'no faults' });
});

test('ends that all miss by the same distance get just that, and the histogram holds them', () => {
  const { tolerance, joins, histogram } = suggested(comb(50, 60, () => 0.3));
  expect([tolerance, joins]).toEqual([0.3, 50]);
  expect(histogram.filter(({ count, to }) => count > 0 && to < 30)).toEqual([
    { from: 0.25, to: 0.3, count: 50, background: 0 },
  ]);
});

test('lines that are drawn once each way have free ends too', () => {
  const lines = comb(50, 60, () => 0.3);
  expect(suggested(lines.concat(lines.map((line) => line.toReversed()))).tolerance).toBe(0.3);
});

test('a line of another level is no evidence', () => {
  const collection = collectionOf(comb(50, 60, () => 0.3));
  collection.features.at(-1).properties.layer = 1;
  expect(suggestTolerance(fromGeoJSON(collection, { space: 'planar', level: 'layer' })).basis).toBe('no faults');
});

test('the evidence of the parts adds up to that of the whole', () => {
  const workspace = new Workspace(networkOf(damage(CITY).lines));
  const parts = [true, false].map((west) => gatherEvidence(workspace, ([x]) => x < fromOrigin(900, 0)[0] === west));
  expect(Math.min(...parts.map(({ freeEnds }) => freeEnds))).toBeGreaterThan(50);
  expect(addEvidence(...parts)).toEqual(gatherEvidence(workspace));
});

test.skipIf(!hasSharedData).each([
  ['apalachicola', 0, 0.1],
  ['slc-damaged', 0.6, 2],
  ['rutland-sewers', 0.1, 1],
])(`%s gets from %s to %s${SKIP_NOTE}`, { timeout: 30_000 }, (name, least, most) => {
  const { tolerance } = suggestTolerance(fromGeoJSON(sharedData(`${name}.geojson`)));
  expect(tolerance).toBeGreaterThanOrEqual(least);
  expect(tolerance).toBeLessThanOrEqual(most);
});
