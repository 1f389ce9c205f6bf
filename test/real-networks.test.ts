import { readFileSync } from 'node:fs';
import { point } from '@turf/helpers';
import PathFinder from 'geojson-path-finder';
import { describe, expect, test } from 'vitest';
import { damage } from '../benchmarks/networks/damage.js';
import { gothenburgPath } from '../benchmarks/networks/gothenburg.js';
import { collectionOf, distance, FRAME, linesOf } from '../benchmarks/networks/lines.js';
import { gridCity, soundLines } from '../benchmarks/networks/sound.js';
import { score } from '../benchmarks/score.js';
import { fromGeoJSON, removeFalseNodes, repair, splitAtJunctions, toGeoJSON } from '../src/index.js';
import { viaFile } from './support/lattice.js';
import { components, read, run, totalLength } from './support/lines.js';
import { hasSharedData, SKIP_NOTE, sharedData } from './support/shared-data.js';

const SLOW = 120_000;
const json = (path) => JSON.parse(readFileSync(path, 'utf8'));

describe('Gothenburg', { timeout: SLOW }, () => {
  const gothenburg = json(gothenburgPath());

  test('splitting at junctions takes it from 9,350 components to 545', () => {
    const network = fromGeoJSON(gothenburg);
    expect(components(network)).toBe(9350);
    run(network, splitAtJunctions);
    expect(components(network)).toBe(545);
  });

  test('a repair with its tags keeps every feature and the 107 polygons, and settles', () => {
    const tags = { level: 'layer', oneway: 'oneway' };
    const network = read(gothenburg, tags);
    const { changes } = run(network, repair, { tolerance: 1 });
    const output = toGeoJSON(network);
    const polygons = ({ features }) => features.filter(({ geometry }) => geometry.type === 'Polygon');
    expect(polygons(output)).toHaveLength(107);
    expect(polygons(output)).toEqual(polygons(gothenburg));
    const sources = [...network.mapEdges((_edge, attributes) => attributes), ...changes].flatMap(
      (each) => each.sources,
    );
    expect(new Set(sources).size).toBe(20_120);
    expect(repair(fromGeoJSON(JSON.parse(JSON.stringify(output)), tags), { tolerance: 1 }).changes).toEqual([]);
  });

  test('seeded faults are mended, and add no harm to what the map has of its own', () => {
    const sound = soundLines(gothenburgPath());
    const [undamaged, damaged] = [{ share: 0 }, {}].map((options) => {
      const faulty = damage(sound, options);
      const network = fromGeoJSON(collectionOf(faulty.lines));
      repair(network, { tolerance: 1 });
      return score(linesOf(toGeoJSON(network)), faulty);
    });
    expect(damaged.mended).toBeGreaterThanOrEqual(0.999);
    expect(damaged.drift).toBeLessThanOrEqual(0.05);
    expect(damaged.harmed.length).toBeLessThanOrEqual(undamaged.harmed.length);
  });
});

test('the score tells a repair from none', () => {
  const faulty = damage(gridCity(2000, 2));
  expect(score(faulty.lines, faulty).mended).toBe(0);
  const network = fromGeoJSON(collectionOf(faulty.lines));
  repair(network, { tolerance: 1 });
  expect(score(linesOf(toGeoJSON(network)), faulty)).toMatchObject({ mended: 1, harmed: [] });
  expect(score([], faulty).harmed.length).toBeGreaterThan(500);
});

test('a city with rough faults needs thorough, and is then mended without harm', () => {
  const faulty = damage(gridCity(2000, 2), { rough: true });
  const [plain, thorough] = [false, true].map((thorough) => {
    const network = fromGeoJSON(collectionOf(faulty.lines));
    run(network, repair, { tolerance: 1, thorough });
    return score(linesOf(toGeoJSON(network)), faulty);
  });
  expect(plain.mended).toBeLessThan(0.7);
  expect(thorough).toMatchObject({ mended: 1, harmed: [] });
});

test('geojson-path-finder finds no route across a damaged city, and the true one after repair', () => {
  const sound = gridCity(600, 2);
  const faulty = damage(sound, { share: 1 });
  const damaged = collectionOf(faulty.lines, 'geographic');
  const network = fromGeoJSON(damaged);
  repair(network, { tolerance: 1 });
  const deadEnds = faulty.truth.filter(({ degree }) => degree === 1);
  const [from, to] = [deadEnds[0], deadEnds.at(-1)].map(({ at }) => point(FRAME.toDegrees(at)));
  // Its default would itself snap vertices a metre apart.
  const route = (lines) => new PathFinder(lines, { tolerance: 1e-10 }).findPath(from, to);
  const [truth, mended] = [route(collectionOf(sound, 'geographic')), route(toGeoJSON(network))];
  expect(route(damaged)).toBeUndefined();
  expect(truth.weight).toBeGreaterThan(1);
  const faultsOnRoute = faulty.faults.filter(({ at }) =>
    truth.path.some((vertex) => distance(FRAME.toMetres(vertex), at) < 1),
  ).length;
  expect(1000 * Math.abs(mended.weight - truth.weight)).toBeLessThan(faultsOnRoute * faulty.size);
});

describe.skipIf(!hasSharedData)(`the shared networks${SKIP_NOTE}`, { timeout: SLOW }, () => {
  test.each([
    ['broken-network', 83, 56],
    ['bubenec-streets', 35, 31],
    ['apalachicola', 1782, 1735],
    ['slc', 50_917, 13_470],
  ])('%s contracts from %d lines to %d', (name, before, after) => {
    const network = fromGeoJSON(sharedData(`${name}.geojson`));
    const length = totalLength(network);
    expect(network.size).toBe(before);
    run(network, removeFalseNodes);
    expect(network.size).toBe(after);
    expect(totalLength(network)).toBeCloseTo(length, 4);
  });

  test.each([
    ['slc-damaged', 'slc-truth', false, 1803],
    ['slc-damaged', 'slc-truth', true, 1803],
    ['slc-rough', 'slc-rough-truth', true, 1864],
  ])('%s is mended without harm, against %s, with thorough %s', (name, known, thorough, count) => {
    const { nodes, faults, tolerance } = sharedData(`${known}.json`);
    const network = fromGeoJSON(sharedData(`${name}.geojson`));
    run(network, repair, { tolerance, thorough });
    const truth = nodes.map(([x, y, degree]) => ({ at: [x, y], degree }));
    const result = score(linesOf(toGeoJSON(network)), { faults, truth, size: tolerance });
    expect(result).toMatchObject({ faults: count, mended: 1, harmed: [] });
    expect(result.drift).toBeLessThanOrEqual(0.05);
  });

  test.each(['second-run', 'rutland-sewers', 'chicago-bike-routes'])('%s settles in one run, in both modes', (name) => {
    for (const options of [{ tolerance: 1 }, { tolerance: 1, thorough: true }]) {
      const network = fromGeoJSON(sharedData(`${name}.geojson`));
      expect(run(network, repair, options).changes.length).toBeGreaterThan(0);
      expect(repair(fromGeoJSON(viaFile(network)), options).changes).toEqual([]);
    }
  });
});
