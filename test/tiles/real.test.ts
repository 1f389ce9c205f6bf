import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { gothenburgPath } from '../../benchmarks/networks/gothenburg.js';
import { hasSharedData, SKIP_NOTE, sharedData } from '../support/shared-data.js';
import { expectSameDiagnosis, expectSameRepair } from './compare.js';

const startsWithin = ({ features, ...members }, [west, south, east, north]) => ({
  ...members,
  features: features.filter(({ geometry }) => {
    const [x, y] = geometry.coordinates.flat(2);
    return x > west && x < east && y > south && y < north;
  }),
});

describe('a quarter of Gothenburg is the same in tiles', () => {
  const quarter = startsWithin(JSON.parse(readFileSync(gothenburgPath(), 'utf8')), [11.94, 57.69, 11.98, 57.703]);

  test.each([
    ['with no options', {}, {}],
    ['with its profile, and no traps', { profile: 'osm' }, { keepLargest: true, strong: true }],
    ['with levels that never connect', { level: 'layer', portals: false }, { minLength: 100 }],
  ])('%s', async (_name, read, options) => {
    const write = { routing: true, sources: true };
    const { tiles, patches } = await expectSameRepair(
      quarter,
      { tolerance: 1, ...options },
      { read, write, tileLines: 400 },
    );
    expect([tiles > 3, patches > 0]).toEqual([true, true]);
  });

  test('in its findings', async () => {
    const findings = await expectSameDiagnosis(
      quarter,
      { tolerance: 1 },
      { read: { oneway: 'oneway' }, tileLines: 400 },
    );
    expect(findings.map(({ kind }) => kind)).toEqual(expect.arrayContaining(['near miss', 'island', 'trap']));
  });
});

describe.skipIf(!hasSharedData)(`real networks are the same in tiles${SKIP_NOTE}`, () => {
  test.each([
    ['apalachicola.geojson', { profile: 'streets' }],
    ['chicago-bike-routes.geojson', {}],
    ['chicago-bike-routes.geojson', { profile: 'streets' }],
  ])('%s, %o', async (name, read) => {
    expect((await expectSameRepair(sharedData(name), { tolerance: 1 }, { read })).changes).toBeGreaterThan(100);
    await expectSameDiagnosis(sharedData(name), { tolerance: 1 }, { read });
  });
});
