import { point } from '@turf/helpers';
import { expect, test } from 'vitest';
import { orientLines, splitAtPoints, suggestTolerance } from '../../src/index.js';
import { CHANGE_KINDS } from '../../src/repairs/change.js';
import { styleOf } from '../../src/view/scene/kinds.js';
import { toSVG } from '../../src/view/svg/to-svg.js';
import { build } from '../support/lines.js';

/** For each arrowhead on a level line, whether it points east. */
function arrowsOf(svg) {
  const groups = svg.match(/<g class="arrows".*?<\/g>/gs)?.join('') ?? '';
  return [...groups.matchAll(/M([\d.-]+) [\d.-]+L([\d.-]+) /g)].map(([, barb, tip]) => Number(tip) > Number(barb));
}

test('every kind of change has its own words', () => {
  expect(CHANGE_KINDS.filter((kind) => !styleOf(kind).done)).toEqual([]);
});

test.each([
  ['yes', [true]],
  ['-1', [false]],
  ['no', []],
])('the arrow on a line with oneway=%s follows the traffic', (oneway, arrows) => {
  const network = build([['0 0, 10 0', { oneway }]], { oneway: 'oneway' });
  expect(arrowsOf(toSVG(network, { width: 200 }))).toEqual(arrows);
  expect(arrowsOf(toSVG(network, { width: 200, arrows: false }))).toEqual([]);
});

test('a small part of a long one-way has an arrow', () => {
  const network = build(['0 0, 100000 0'], { oneway: true });
  expect(arrowsOf(toSVG(network, { width: 120, bbox: [7, -1, 9, 1] }))).toEqual([true]);
});

test('lines without a direction show how they were turned', () => {
  const network = build(['0 0, 20 0', '30 0, 20 0']);
  const before = network.copy();
  const { changes } = orientLines(network);
  const svg = toSVG(network, { before, changes, layout: 'side-by-side', width: 500 });
  expect(arrowsOf(svg)).toEqual([true, false, true, true]);
});

test('a point is drawn at its node', () => {
  const network = build(['0 0, 6 0']);
  splitAtPoints(network, { points: point([2, 0.1]), tolerance: 1 });
  expect(toSVG(network)).toMatch(/class="points".*\n<rect x="215.5" y="15.5" width="9"/);
});

test('the histogram has a bar for each distance that occurs, and names the tolerance', () => {
  const streets = Array.from({ length: 30 }, (_, i) => `${1000 * i} 9000, ${1000 * i} ${i < 20 ? 0.25 : 0.5}`);
  const network = build(['-9000 0, 39000 0', ...streets]);
  const svg = toSVG(network, { suggestion: suggestTolerance(network) });
  expect(svg.match(/(?<=class="bar">\n<title>)[^<]*/g)?.slice(0, 2)).toEqual(['0.2 to 0.25: 20', '0.4 to 0.5: 10']);
  expect(svg).toContain('>tolerance 0.5<');
  expect(() => toSVG(network, { suggestion: 0.25 })).toThrow('what suggestTolerance returned');
});
