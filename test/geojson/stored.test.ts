import { readFileSync } from 'node:fs';
import { MultiGraph } from 'graphology';
import { expect, test } from 'vitest';
import { repair, toGeoJSON } from '../../src/index.js';
import { checkInvariants } from '../support/invariants.js';
import { build, kinds, run } from '../support/lines.js';

const fixture = (name) => JSON.parse(readFileSync(new URL(`../fixtures/${name}`, import.meta.url), 'utf8'));

test('a graph stored in format 1 opens whole, and can be repaired', () => {
  const { graph, geojson } = fixture('format-1.json');
  const network = MultiGraph.from(graph);
  checkInvariants(network);
  expect(toGeoJSON(network)).toStrictEqual(geojson);
  expect(kinds(run(network, repair, { tolerance: 1 }).changes)).toEqual(['undershoot']);
});

test('a graph from a later format is refused', () => {
  const network = build(['0 0, 1 0']);
  network.setAttribute('format', 3);
  expect(() => toGeoJSON(network)).toThrow('format 3, from a newer netmend');
});
