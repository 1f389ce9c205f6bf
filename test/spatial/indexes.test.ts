// The indexes walk the arrays of Flatbush and kdbush themselves. These tests fail if a new version lays them out otherwise.

import { expect, test } from 'vitest';
import { seeded } from '../../benchmarks/networks/random.js';
import { closestPoint, intersects, overlaps } from '../../src/geometry/segments.js';
import { spaces } from '../../src/geometry/space.js';
import { PointIndex } from '../../src/spatial/point-index.js';
import { SegmentIndex } from '../../src/spatial/segment-index.js';

const { planar } = spaces;
const random = seeded(1);
const place = () => [1000 * random(), 1000 * random()];
const many = (count, make) => Array.from({ length: count }, (_, i) => make(i));

// Flatbush changes from 16-bit to 32-bit indices at 16,384 nodes.
test.each([1, 9, 500, 30_000])('the segments near a place, among %i, are those that a scan finds', (count) => {
  const lines = many(count, (id) => {
    const [x, y] = place();
    return { id, dropped: false, coordinates: [[x, y], id % 50 ? [x + 9 * random(), y - 9 * random()] : place()] };
  });
  const index = new SegmentIndex(planar, lines);
  for (const at of [lines[0].coordinates[0], ...many(20, place)]) {
    const isNear = ({ coordinates: [a, b] }) => planar.distance(at, closestPoint(planar, a, b, at)) <= 30;
    const found = [];
    index.around(at, at, 30, (line) => void found.push(line));
    expect(found.filter(isNear).sort((a, b) => a.id - b.id)).toEqual(lines.filter(isNear));
  }
});

test.each([1, 17, 500, 70_000])('the nearest points, among %i, are those that a scan finds', (count) => {
  const points = many(count, place);
  const index = PointIndex.of(planar, points);
  for (const at of [points[0], ...many(10, place)]) {
    const near = points.map((point) => planar.distance(at, point)).filter((distance) => distance <= 100);
    expect(index.nearest(at, 100, 5).map(({ distance }) => distance)).toEqual(near.sort((a, b) => a - b).slice(0, 5));
  }
});

const spoke = (hub, length, angle = 7 * random()) => [
  hub,
  [hub[0] + length * Math.cos(angle), hub[1] + length * Math.sin(angle)],
];
const HUBS = many(3, place);
const CROWDS = {
  'long diagonals among short lines': (id) => (id % 3 ? spoke(place(), 5) : [place(), place()]),
  'spokes of three hubs': (id) => spoke(HUBS[id % 3], 900 * random(), id % 5 ? undefined : id % 7),
  'copies of one line': () => [HUBS[0], HUBS[1]],
};

test.each(Object.keys(CROWDS))('among %s, a search along a segment misses nothing', (name) => {
  const lines = many(3000, (id) => ({ id, dropped: false, coordinates: CROWDS[name](id) }));
  const index = new SegmentIndex(planar, lines);
  const found = (search, [p, q]) => {
    const met = new Set();
    index[search](p, q, 1e-9, (line) => void met.add(line));
    return met;
  };
  for (const { coordinates: query } of [...lines.slice(0, 30), { coordinates: [HUBS[0], HUBS[0]] }]) {
    const [along, across] = [found('along', query), found('across', query)];
    const meeting = lines.filter(({ coordinates }) => intersects(...query, ...coordinates, 1e-9));
    const onlySharesEnd = ({ coordinates: [a, b] }) => a === query[0] && !overlaps(a, b, query[1], 1e-9);
    expect(meeting.filter((line) => !along.has(line))).toEqual([]);
    expect(meeting.filter((line) => !across.has(line) && !onlySharesEnd(line))).toEqual([]);
  }
});

test('a search across a spoke passes over the other spokes', () => {
  const lines = many(5000, () => ({ dropped: false, coordinates: spoke(HUBS[0], 300 + 300 * random()) }));
  let met = 0;
  new SegmentIndex(planar, lines).across(...lines[0].coordinates, 1e-9, () => void met++);
  expect(met).toBeLessThan(50);
});

test('lines that come and go in small batches are found once each, in few trees', () => {
  const index = new SegmentIndex(planar, []);
  const lines = [];
  for (let round = 0; round < 300; round++) {
    const fresh = many(20, (i) => ({ id: lines.length + i, dropped: false, coordinates: spoke(place(), 30) }));
    lines.push(...fresh);
    index.add(fresh);
    for (let i = 0; i < 10; i++) lines[Math.floor(random() * lines.length)].dropped = true;
    const found = [];
    index.search([-100, -100, 1100, 1100], ({ id }) => void found.push(id));
    expect(found.sort((a, b) => a - b).join()).toBe(lines.flatMap(({ id, dropped }) => (dropped ? [] : id)).join());
    expect(index.batches.length).toBeLessThan(7);
  }
});

test('searches do not go on meeting a crowd of dropped lines', () => {
  let looks = 0;
  const crowd = many(1000, () => ({
    coordinates: spoke(HUBS[0], 100),
    get dropped() {
      return ++looks > 0;
    },
  }));
  const others = many(5000, () => ({ dropped: false, coordinates: spoke(place(), 1) }));
  const index = new SegmentIndex(planar, [...crowd, ...others]);
  for (let search = 0; search < 1000; search++) index.around(HUBS[0], HUBS[0], 1, () => {});
  expect(looks).toBeLessThan(100 * crowd.length);
});
