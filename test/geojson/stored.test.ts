import { readFileSync } from 'node:fs';
import { MultiGraph } from 'graphology';
import { expect, test } from 'vitest';
import { nodesToGeoJSON, repair, splitAtPoints, toGeoJSON } from '../../src/index.js';
import { checkInvariants } from '../support/invariants.js';
import { build, kinds, propertiesOf, run } from '../support/lines.js';

const fixture = (name) => JSON.parse(readFileSync(new URL(`../fixtures/${name}`, import.meta.url), 'utf8'));

test('a graph stored in format 1 opens whole, and can be repaired', () => {
  const { graph, geojson } = fixture('format-1.json');
  const network = MultiGraph.from(graph);
  checkInvariants(network);
  expect(toGeoJSON(network)).toStrictEqual(geojson);
  expect(kinds(run(network, repair, { tolerance: 1 }).changes)).toEqual(['undershoot']);
});

test('a graph stored in format 2 opens whole, with its profile, roles, levels and points', () => {
  const { graph, geojson, nodes } = fixture('format-2.json');
  const network = MultiGraph.from(graph);
  checkInvariants(network);
  expect(toGeoJSON(network)).toStrictEqual(geojson);
  expect(nodesToGeoJSON(network)).toStrictEqual(nodes);
  expect(kinds(run(network, repair, { tolerance: 1 }).changes)).toEqual(['undershoot']);
  expect(propertiesOf(network).slice(0, 3)).toMatchObject([
    { cost: 2, up: 'A', down: null, z1: 12, z2: 11.5 },
    { cost: 4, up: null, down: null, z1: 11.5, z2: 10.5 },
    { cost: 2, up: null, down: 'B', z1: 10.5, z2: 10 },
  ]);
});

test('a graph in format 1 becomes format 2 when it gets something that only this has', () => {
  const network = MultiGraph.from(fixture('format-1.json').graph);
  run(network, splitAtPoints, { points: { type: 'Point', coordinates: [502, 500] }, tolerance: 1 });
  expect(network.getAttribute('format')).toBe(2);
});

test('a graph from a later format is refused', () => {
  const network = build(['0 0, 1 0']);
  network.setAttribute('format', 3);
  expect(() => toGeoJSON(network)).toThrow('format 3, from a newer netmend');
});
