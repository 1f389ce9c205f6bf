import fc from 'fast-check';
import { MultiGraph } from 'graphology';
import { connectedComponents } from 'graphology-components';
import { describe, expect, test } from 'vitest';
import * as netmend from '../src/index.js';
import { distanceIn } from './support/invariants.js';
import {
  lattices,
  placements,
  repairOptions,
  settings,
  tagOptions,
  toCollection,
  tolerances,
  topologyOf,
  viaFile,
} from './support/lattice.js';
import { components, read, run, totalLength } from './support/lines.js';

const {
  closeGaps,
  diagnose,
  extendLines,
  mergeNodes,
  removeDuplicates,
  removeFalseNodes,
  removeSpurs,
  repair,
  splitAtJunctions,
  toGeoJSON,
  trimOvershoots,
} = netmend;

const holds = (record, check) =>
  fc.assert(
    fc.property(fc.record(record), (drawn) => void check(drawn)),
    settings,
  );

const steps = {
  closeGaps: (network, tolerance) => closeGaps(network, { tolerance }),
  extendLines: (network, tolerance) => extendLines(network, { tolerance }),
  trimOvershoots: (network, tolerance) => trimOvershoots(network, { tolerance }),
  splitAtJunctions: (network) => splitAtJunctions(network, { crossings: true }),
  removeDuplicates: (network) => removeDuplicates(network),
  removeFalseNodes: (network) => removeFalseNodes(network),
  repair: (network, tolerance) => repair(network, { tolerance }),
  mergeNodes: (network, tolerance) => mergeNodes(network, { tolerance }),
  removeSpurs: (network, maxLength) => removeSpurs(network, { maxLength }),
  thorough: (network, tolerance) => repair(network, { tolerance, thorough: true }),
};

/** For each component, the input features that have a line in it. */
const sourcesByComponent = (network) =>
  connectedComponents(network).map(
    (nodes) => new Set(nodes.flatMap((node) => network.mapEdges(node, (_edge, { sources }) => sources).flat())),
  );

describe.each(Object.entries(placements))('%s', (_name, { space, step, place }) => {
  const base = { lines: lattices, tags: tagOptions, tolerance: tolerances.map((value) => value * step) };
  const networkOf = ({ lines, tags }) => read(toCollection(lines, place), { space, ...tags });

  test('the round trip is exact', () =>
    holds(base, (drawn) => expect(toGeoJSON(networkOf(drawn))).toStrictEqual(toCollection(drawn.lines, place))));

  test('contraction keeps the length and the components', () =>
    holds(base, (drawn) => {
      const network = networkOf(drawn);
      const [length, count] = [totalLength(network), components(network)];
      run(network, removeFalseNodes);
      expect(totalLength(network)).toBeCloseTo(length, 6);
      expect(components(network)).toBe(count);
    }));

  test('closing gaps moves only free ends, and none beyond the tolerance', () =>
    holds(base, (drawn) => {
      const before = networkOf(drawn);
      const after = before.copy();
      run(after, closeGaps, { tolerance: drawn.tolerance });
      expect(after.size).toBe(before.size);
      before.forEachEdge((edge, { coordinates }, source, target) => {
        const moved = after.getEdgeAttribute(edge, 'coordinates');
        expect(moved).toHaveLength(coordinates.length);
        const isFree = (position) =>
          [
            [source, coordinates[0]],
            [target, coordinates.at(-1)],
          ].some(([node, end]) => before.degree(node) === 1 && `${end}` === `${position}`);
        coordinates.forEach((position, i) => {
          expect(distanceIn(before)(position, moved[i])).toBeLessThanOrEqual(
            isFree(position) ? drawn.tolerance + 1e-7 : 0,
          );
        });
      });
    }));

  test('the invariants hold after any series of repairs', () =>
    holds({ ...base, names: fc.array(fc.constantFrom(...Object.keys(steps)), { maxLength: 4 }) }, (drawn) => {
      const network = networkOf(drawn);
      for (const name of drawn.names) run(network, steps[name], drawn.tolerance);
      run(network, splitAtJunctions, { tolerance: drawn.tolerance });
      run(network, extendLines, {
        tolerance: drawn.tolerance,
        extension: 0.5 * step,
        split: drawn.names.length % 2 === 0,
      });
      const ids = toGeoJSON(network).features.flatMap(({ id }) => id ?? []);
      expect(new Set(ids).size).toBe(ids.length);
    }));

  test.each([false, true])('a second repair changes nothing, also after writing and reading: thorough %s', (thorough) =>
    holds({ ...base, options: repairOptions(place, step) }, (drawn) => {
      const options = { ...drawn.options, thorough, tolerance: drawn.tolerance };
      const network = networkOf(drawn);
      run(network, repair, options);
      const written = viaFile(network);
      expect(repair(network, options).changes).toEqual([]);
      const reread = read(written, { space, ...drawn.tags });
      expect(diagnose(reread, options).findings.filter(({ mendable }) => mendable)).toEqual([]);
      expect(repair(reread, options).changes).toEqual([]);
      expect(viaFile(reread)).toEqual(written);
    }),
  );

  test('repair disconnects nothing, moves no junction and accounts for every feature', () =>
    holds(base, (drawn) => {
      const network = networkOf(drawn);
      removeDuplicates(network);
      const groups = sourcesByComponent(network);
      const junctions = network
        .filterNodes((node) => network.degree(node) > 2)
        .map((node) => network.getNodeAttributes(node));
      const { changes } = run(network, repair, { tolerance: drawn.tolerance });
      const after = sourcesByComponent(network);
      const cutOff = changes.filter(({ kind }) => kind === 'overshoot').flatMap(({ sources }) => sources);
      for (const group of groups) {
        const left = [...group].filter((source) => after.some((each) => each.has(source)) || !cutOff.includes(source));
        expect(after.some((each) => left.every((source) => each.has(source)))).toBe(true);
      }
      // Where lines overlap, a node of three ends can turn out to be a dead end.
      if (changes.some(({ kind }) => kind === 'duplicate')) return;
      const vertices = network.mapEdges((_edge, { coordinates }) => coordinates).flat();
      for (const { x, y } of junctions) expect(vertices).toContainEqual([x, y]);
    }));

  test.each(Object.keys(steps))('shuffling and reversing the lines keeps the topology after %s', (name) =>
    holds({ ...base, order: fc.array(fc.integer(), { minLength: 9, maxLength: 9 }) }, (drawn) => {
      const turned = { yes: '-1', '-1': 'yes', no: 'no' };
      const lines = drawn.lines
        .map((line, i) => ({
          ...(drawn.order[i] % 2 ? { ...line, points: line.points.toReversed(), oneway: turned[line.oneway] } : line),
          rank: drawn.order[i],
        }))
        .sort((a, b) => a.rank - b.rank);
      const [a, b] = [drawn, { ...drawn, lines }].map(networkOf);
      for (const network of [a, b]) run(network, steps[name], drawn.tolerance);
      const [x0, y0] = place(0, 0);
      const back = (x, y) => [(x - x0) / (place(1, 1)[0] - x0), (y - y0) / (place(1, 1)[1] - y0)];
      expect(topologyOf(b, back)).toEqual(topologyOf(a, back));
    }),
  );

  test('a stored graph is repaired like the original', () =>
    holds(base, (drawn) => {
      const network = networkOf(drawn);
      const stored = MultiGraph.from(JSON.parse(JSON.stringify(network.export())));
      for (const each of [network, stored]) run(each, repair, { tolerance: drawn.tolerance });
      expect(JSON.stringify(toGeoJSON(stored))).toBe(JSON.stringify(toGeoJSON(network)));
    }));
});

test.each(Object.keys(steps))('shifting and scaling the lines keeps the topology after %s', (name) =>
  holds(
    {
      lines: lattices,
      tolerance: tolerances,
      scale: fc.constantFrom(2 ** -30, 2 ** -10, 1, 2 ** 30),
      shift: fc.constantFrom(0, 64, -4096),
    },
    (drawn) => {
      const { lines, tolerance, scale, shift } = drawn;
      const plain = read(toCollection(lines), { space: 'planar' });
      const moved = read(
        toCollection(lines, (x, y) => [(x + shift) * scale, (y - shift) * scale]),
        { space: 'planar' },
      );
      run(plain, steps[name], tolerance);
      run(moved, steps[name], tolerance * scale);
      expect(topologyOf(moved, (x, y) => [x / scale - shift, y / scale + shift])).toEqual(topologyOf(plain));
    },
  ),
);
