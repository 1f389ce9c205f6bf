import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { gothenburgPath } from '../../benchmarks/networks/gothenburg.js';
import { fromGeoJSON, repair, simplify, toGeoJSON } from '../../src/index.js';
import { distanceIn } from '../support/invariants.js';
import { hasSharedData, SKIP_NOTE, sharedData } from '../support/shared-data.js';
import { checkPromises, levelsAt, stored } from './promises.js';

function simplified(network, options = {}) {
  const before = network.copy();
  const { changes } = simplify(network, options);
  checkPromises(before, network, changes);
  expect(simplify(stored(network), options).changes).toEqual([]);
  return { before, changes };
}

test('eastern Gothenburg keeps its routes, its levels and its tags', () => {
  const { features } = JSON.parse(readFileSync(gothenburgPath(), 'utf8'));
  const isInside = ([x, y]) => x > 11.98 && x < 12.01 && y > 57.69 && y < 57.725;
  const network = fromGeoJSON(
    features.filter(({ geometry }) => isInside(geometry.coordinates[0])),
    { profile: 'osm' },
  );
  repair(network, { tolerance: 1 });
  const { before, changes } = simplified(network);
  expect(changes.length).toBeGreaterThan(200);

  const portalsOf = (graph) =>
    graph
      .mapNodes((node, { x, y }) => ({ at: [x, y], levels: levelsAt(graph, node) }))
      .filter(({ levels }) => levels.length > 1);
  const [was, distance] = [portalsOf(before), distanceIn(network)];
  const isOld = ({ at, levels }) =>
    was.some((old) => distance(old.at, at) < 50 && levels.every((level) => old.levels.includes(level)));
  expect(portalsOf(network).filter((portal) => !isOld(portal))).toEqual([]);

  // The tags say what the graph does.
  const written = toGeoJSON(network, { others: false });
  const again = fromGeoJSON(written, { profile: 'osm' });
  const traitsOf = (graph) =>
    graph
      .mapEdges((edge, { level }) => [graph.isDirected(edge), level])
      .map(String)
      .sort();
  expect(traitsOf(again)).toEqual(traitsOf(network));
  expect(written.features.every(({ properties }) => properties.highway)).toBe(true);
});

test('a motorway in Gothenburg does not pull in the roundabout at the end of its ramp', () => {
  const { features } = JSON.parse(readFileSync(gothenburgPath(), 'utf8'));
  const centre = [11.944585, 57.714024];
  const isNear = ([x, y]) => Math.abs(x - 11.9446) < 0.012 && Math.abs(y - 57.714) < 0.006;
  const network = fromGeoJSON(
    features.filter(({ geometry }) => geometry.type === 'LineString' && geometry.coordinates.some(isNear)),
    { profile: 'osm' },
  );
  simplify(network, { splitAtJunctions: true });
  const distance = distanceIn(network);
  expect(network.someNode((node, { x, y }) => network.degree(node) > 3 && distance([x, y], centre) < 1)).toBe(true);
});

describe.skipIf(!hasSharedData)(`real networks${SKIP_NOTE}`, () => {
  test.each([[{}], [{ oneway: true }]])('Apalachicola, read with %j, has each street once', (options) => {
    const network = fromGeoJSON(sharedData('apalachicola.geojson'), options);
    simplified(network);
    expect(network.size).toBeGreaterThan(850);
    expect(network.size).toBeLessThan(910);
  });

  test('the blocks of Bubenec stay, with its buildings however wide an island may be', () => {
    const exclude = sharedData('bubenec-buildings.geojson');
    const changesOf = (options) => simplified(fromGeoJSON(sharedData('bubenec-streets.geojson')), options).changes;
    expect(changesOf({})).toEqual([]);
    expect(changesOf({ maxWidth: 150, exclude }).length).toBeLessThan(changesOf({ maxWidth: 150 }).length);
  });
});
