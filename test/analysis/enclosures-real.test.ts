import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { gothenburgPath } from '../../benchmarks/networks/gothenburg.js';
import { enclosures, extendLines, fromGeoJSON } from '../../src/index.js';
import { hasSharedData, SKIP_NOTE, sharedData } from '../support/shared-data.js';
import { path, polygonOf, totalArea, validBlocks } from './enclosures-checks.js';

const SLOW = { timeout: 120_000 };

describe.skipIf(!hasSharedData)(`the shared networks${SKIP_NOTE}`, SLOW, () => {
  // The figures are Shapely's.
  test.for([
    ['broken-network', 13, 117_609.5],
    ['bubenec-streets', 7, 204_834.6],
    ['apalachicola', 290, 4_046_004.0],
    ['slc', 4455, 163_075_983.5],
  ] as const)('%s has %d blocks', ([name, count, area]) => {
    const blocks = validBlocks(fromGeoJSON(sharedData(`${name}.geojson`)));
    expect(blocks.features).toHaveLength(count);
    expect(totalArea(blocks)).toBeCloseTo(area, 1);
  });
});

describe('Gothenburg', SLOW, () => {
  const streets = JSON.parse(readFileSync(gothenburgPath(), 'utf8'));

  test('has valid blocks, whatever the order of its features', () => {
    const blocks = validBlocks(fromGeoJSON(streets));
    expect(blocks.features).toHaveLength(15_062);
    expect(JSON.stringify(enclosures(fromGeoJSON(streets.features.toReversed()))) === JSON.stringify(blocks)).toBe(
      true,
    );
  });

  test('tiles a limit that its dead ends are extended to', () => {
    const limit = polygonOf(path('11.93 57.68, 12 57.69, 11.99 57.72, 11.92 57.71, 11.93 57.68'));
    const network = fromGeoJSON(streets);
    expect(extendLines(network, { tolerance: 200, target: limit }).changes.length).toBeGreaterThan(100);
    const whole = totalArea(enclosures(fromGeoJSON([]), { limit }));
    expect(totalArea(validBlocks(network, { limit }))).toBeCloseTo(whole, 1);
  });
});
