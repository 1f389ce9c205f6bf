import { describe, expect, test } from 'vitest';
import { closeGaps, diagnose, NetmendError } from '../../src/index.js';
import { type SVGOptions, toSVG } from '../../src/view/index.js';
import { MARKUP, networkOf } from './networks.js';

/** The paths of the lines, one for each colour in each panel. */
function pathsOf(svg: string): string[] {
  return [...svg.matchAll(/<path stroke="#\w+" d="(M[^"v]*L[^"]*)"/g)].map((match) => match[1]);
}

describe('the sheet', () => {
  test('has north up, and the shape of the network', () => {
    const svg = toSVG(networkOf('planar', ['0 0, 6 3']));
    expect(pathsOf(svg)).toEqual(['M20 320L620 20']);
    expect(svg).toContain('viewBox="0 0 640 340"');
  });

  test('centres the network in a given size', () => {
    const svg = toSVG(networkOf('planar', ['0 0, 1 1']), { width: 300, height: 140 });
    expect(pathsOf(svg)).toEqual(['M100 120L200 20']);
  });

  test.each([1e-9, 1, 1e9])('is the same at a scale of %s', (scale) => {
    expect(pathsOf(toSVG(networkOf('planar', [`0 0, ${6 * scale} ${3 * scale}`]), { height: 340 }))).toEqual([
      'M20 320L620 20',
    ]);
  });

  test('draws a degree of longitude at 60° half as long as one of latitude', () => {
    const svg = toSVG(networkOf('geographic', ['10 59.5, 12 60.5']), { width: 240, height: 240, scaleBar: false });
    expect(pathsOf(svg)).toEqual(['M20 220L220 20']);
  });

  test.each([[['179 0, 180 0', '-180 0, -179 0']], [['179 0, 180 0', '180 0, 181 0']], [['359 0, 360 0', '0 0, 1 0']]])(
    'keeps %j together',
    (lines) => expect(pathsOf(toSVG(networkOf('geographic', lines)))).toEqual(['M20 20L320 20M320 20L620 20']),
  );

  test('may be empty', () => {
    const svg = toSVG(networkOf('geographic', []), { height: 100 });
    expect(svg).toContain('viewBox="0 0 640 100"');
    expect(svg).not.toMatch(/<path|NaN|Infinity/);
  });

  test('cuts lines to a small bbox', () => {
    const network = networkOf('planar', ['-1e7 0, 1e7 0', '0 5, 1 5']);
    expect(pathsOf(toSVG(network, { bbox: [-1, -1, 1, 1], width: 200 }))).toEqual(['M-20 100L220 100']);
  });

  test('takes a bbox across the antimeridian', () => {
    const network = networkOf('geographic', ['179.5 0, -179.5 0']);
    expect(pathsOf(toSVG(network, { bbox: [179, -1, -179, 1], width: 200 }))).toEqual(['M50 100L150 100']);
  });

  test('has a scale bar in metres', () => {
    // 0.01° is 1,111.95 m and takes 600 pixels, so 200 m take 107.9.
    expect(toSVG(networkOf('geographic', ['0 0, 0.01 0']))).toMatch(/h-107\.9v-6"\/>\n<text[^>]*>200 m</);
  });
});

describe('before and after', () => {
  const network = networkOf('planar', ['0 0, 2.9 0', '3.1 0, 6 0']);
  const before = network.copy();
  const { changes } = closeGaps(network, { tolerance: 0.5 });

  test('are overlaid, with a ring at each change', () => {
    const svg = toSVG(network, { before, changes });
    expect(svg).toMatch(/class="before"[^>]* d="M20 20L310 20M330 20L620 20"/);
    expect(pathsOf(svg)).toEqual(['M20 20L320 20M320 20L620 20']);
    expect(svg).toMatch(/class="change"[^>]*>\n<circle cx="320" cy="20"/);
    expect(svg).toMatch(/class="nodes"[^>]*>\n<circle cx="320"[^>]*>\n<\/g>/);
    expect(svg).toContain('>gap (1)<');
  });

  test('stand side by side at one scale', () => {
    const svg = toSVG(network, { before, layout: 'side-by-side', width: 1280 });
    expect(pathsOf(svg)).toEqual(['M20 20L310 20M330 20L620 20', 'M20 20L320 20M320 20L620 20']);
  });

  test('findings are diamonds', () => {
    const { findings } = diagnose(before, { tolerance: 0.5 });
    expect(toSVG(before, { findings })).toMatch(/class="finding"[^>]*>\n<path d="M[\d.]+ 20l/);
  });

  test('the legend and the nodes can be left out', () => {
    expect(toSVG(network, { before, legend: false, nodes: false })).not.toMatch(/<text|<circle/);
  });

  test('neither network is changed', () => {
    const exported = JSON.stringify([before, network]);
    toSVG(network, { before, changes, colorBy: 'component' });
    expect(JSON.stringify([before, network])).toBe(exported);
  });
});

test('colours by component give the longest the first colour', () => {
  const svg = toSVG(networkOf('planar', ['0 0, 1 0', '2 0, 4 0', '4 0, 6 0']), { colorBy: 'component' });
  expect(svg).toContain('<path stroke="#e5484d" d="M20 20L120 20"/>');
  expect(svg).toContain('<path stroke="#3580d6" d="M220 20L420 20M420 20L620 20"/>');
});

test('a title and a background are text', () => {
  const svg = toSVG(networkOf('planar', []), { title: `${MARKUP}\0`, background: '"><script>' });
  expect(svg).not.toMatch(/<script|<img|<!--/);
  expect(svg).toContain('&#62;\ufffd</title>');
});

test.each<[unknown, string]>([
  [{ colourBy: 'line' }, 'Did you mean "colorBy"?'],
  [{ colorBy: 'red' }, '`colorBy` must be one of'],
  [{ width: 0 }, '`width` must be a number of pixels'],
  [{ bbox: [0, 0, 1] }, '`bbox` must be four numbers'],
  [{ bbox: [1, 0, 0, 1] }, '`bbox` must have its west before its east'],
  [{ before: { type: 'FeatureCollection' } }, '`before` must be a network'],
  [{ before: networkOf('geographic', []) }, '`before` is geographic, but the network is planar.'],
  [{ changes: [{ kind: 'gap' }] }, '`changes` must be a list'],
])('bad options %#', (options, message) => {
  const draw = () => toSVG(networkOf('planar', []), options as SVGOptions);
  expect(draw).toThrow(NetmendError);
  expect(draw).toThrow(message);
});

test('side by side, a crowded panel and a roomy one have lines of one weight', () => {
  const rows = Array.from({ length: 200 }, (_, y) => `0 ${y}, 200 ${y}`);
  const before = networkOf('planar', rows);
  const svg = toSVG(networkOf('planar', rows.slice(0, 2)), { before, layout: 'side-by-side' });
  expect([...svg.matchAll(/class="lines" stroke-width="([\d.]+)"/g)].map((match) => match[1])).toEqual(['1.2', '1.2']);
});
