import { point } from '@turf/helpers';
import type { GeoJsonProperties } from 'geojson';
import type { Page } from 'playwright-core';
import { describe, expect, test } from 'vitest';
import {
  type Change,
  diagnose,
  fromGeoJSON,
  type Network,
  repair,
  splitAtPoints,
  suggestTolerance,
} from '../../src/index.js';
import { toReport } from '../../src/view/index.js';
import { LINE_COLORS, POINT_COLOR } from '../../src/view/scene/palette.js';
import { MARKUP, networkOf } from '../view/networks.js';
import { painted } from './chromium.js';
import { gothenburgReport } from './gothenburg.js';
import { clickMap, colorsAt, open } from './pages.js';

const [PAPER, INK, BAND] = ['#f7f6f2', '#2b3a4d', '#f6ce8b'];
const NAMES = [{ name: 'West Street' }, { name: 'East Street' }];

function reportOn(network: Network, title?: string): string {
  const before = network.copy();
  const { changes } = repair(network, { tolerance: 1, removeFalseNodes: false });
  return toReport(network, { before, changes, findings: diagnose(network, { tolerance: 1 }).findings, title });
}

function smallTown(properties: GeoJsonProperties[] = NAMES): Network {
  return networkOf('planar', ['0 0, 99.9 0', '100.1 0, 200 0', '0 50, 20 50', '0 -50, 30 -50'], properties);
}

const textOf = (page: Page, selector: string): Promise<string[]> => page.locator(selector).allTextContents();

describe('a gap of 20 cm between lines many kilometres long', () => {
  test.each([
    ['planar', ['400000 6400000, 420000 6400000', '420000.2 6400000, 470000 6400000'], '0.1 units'],
    ['geographic', ['11.7 60, 12 60', '12.0000035973 60, 12.9 60'], '10 cm'],
    ['geographic', ['179.7 60, 179.99999820135 60', '-179.99999820135 60, -179.1 60'], '10 cm'],
  ] as const)('is one click away: %s %j', async (space, lines, bar) => {
    const page = await open(reportOn(networkOf(space, [...lines], NAMES)));
    await page.getByRole('option', { name: 'gap' }).click();
    // Each end moved 10 cm, which is 64 pixels: the earlier lines stop there, and the mended one runs through.
    expect(await colorsAt(page, [-75, 4], [-54, 4], [54, 4], [75, 4])).toEqual([BAND, PAPER, PAPER, BAND]);
    expect(await colorsAt(page, [-30, 0], [30, 0])).toEqual([INK, INK]);
    expect(await textOf(page, '#scale')).toEqual([bar]);
    expect(
      await page.locator('#scale').evaluate((scale) => parseFloat(getComputedStyle(scale, '::after').width)),
    ).toBeCloseTo(64, 0);
    expect(await textOf(page, '#details td')).toEqual(['West Street', 'East Street']);
    await page.getByLabel('Before').check();
    expect(await colorsAt(page, [-80, 0], [-30, 0], [30, 0], [80, 0])).toEqual([INK, PAPER, PAPER, INK]);
  });
});

// The whole town is in view: 4.48 pixels to a unit, and 8 pixels lower than the middle to clear the switches.
test('the colourings show a false node and a component', async () => {
  const page = await open(reportOn(smallTown()));
  await page.getByLabel('By line').check();
  const pieces = await colorsAt(page, [-100, 8], [100, 8]);
  expect(LINE_COLORS.filter((color) => pieces.includes(color))).toHaveLength(2);
  await page.getByLabel('By component').check();
  expect(await colorsAt(page, [-100, 8], [100, 8])).toEqual([LINE_COLORS[0], LINE_COLORS[0]]);
  expect(await colorsAt(page, [-400, 8 + 224], [-400, 8 - 224])).toEqual([LINE_COLORS[1], LINE_COLORS[2]]);
});

test('kinds are counted, and the switches and the search narrow the list', async () => {
  const page = await open(reportOn(smallTown()));
  expect(await textOf(page, '.kinds label')).toEqual(['gap1', 'island2', 'false node1']);
  expect(await textOf(page, '#summary td')).toEqual(['', '4', '4', '8', '7', '8', '6', '4', '3', '249.8', '250']);
  await page.getByRole('checkbox', { name: 'false node' }).uncheck();
  expect(await page.getByRole('option').count()).toBe(3);
  await page.getByRole('searchbox').fill('east st');
  expect(await textOf(page, '[role=option]')).toEqual(['gapWest Street, East Street0.1 units']);
});

test('a click on a line shows its properties as text, whatever they hold', async () => {
  const hostile = {
    ...JSON.parse('{"__proto__": "kept"}'),
    [MARKUP]: `${MARKUP}\u2028$&`,
    big: 9007199254740993n,
    nested: { list: [Number.NaN, null] },
  };
  const network = smallTown([hostile]);
  network.setEdgeAttribute('0', 'id', 18446744073709551615n as never);
  const page = await open(reportOn(network, MARKUP));
  await clickMap(page, [-200, 8]);
  await page.locator('#details td').first().waitFor();
  expect(await textOf(page, '#details th')).toEqual(['__proto__', MARKUP, 'big', 'nested']);
  expect(await textOf(page, '#details td')).toEqual([
    'kept',
    `${MARKUP}\u2028$&`,
    '9007199254740993',
    '{"list": [NaN, null]}',
  ]);
  expect(await textOf(page, 'h1, h3')).toEqual([MARKUP, 'Feature #0 id 18446744073709551615']);
  expect(await page.evaluate('[window.broken, document.images.length]')).toEqual([undefined, 0]);
});

test('the keyboard walks the list, zooms the map and closes the selection', async () => {
  const page = await open(reportOn(smallTown()));
  await page.getByRole('searchbox').focus();
  for (const key of ['Tab', 'End']) await page.keyboard.press(key);
  expect(await textOf(page, 'h2')).toEqual(['false node']);
  await page.keyboard.press('Home');
  expect(await textOf(page, 'h2')).toEqual(['gap']);
  for (const key of ['Tab', '+', 'Escape']) await page.keyboard.press(key);
  await page.locator('#scale', { hasText: '0.05 units' }).waitFor();
  expect(await page.locator('#details').isVisible()).toBe(false);
});

test('a narrow window holds the map and the list', async () => {
  const page = await open(reportOn(smallTown()), { width: 360, height: 700 });
  await page.getByRole('option', { name: 'gap' }).click();
  expect(await colorsAt(page, [30, 4], [80, 4])).toEqual([PAPER, BAND]);
  expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(360);
});

test('an empty network makes an empty map', async () => {
  const page = await open(toReport(networkOf('geographic', []), { findings: [] }));
  expect(await textOf(page, '#summary td')).toEqual(['0', '0', '0', '0', '0 m']);
  expect(await textOf(page, 'legend')).toEqual(['Findings0']);
  expect(await colorsAt(page, [0, 0])).toEqual([PAPER]);
});

test('a list taller than an element may be reaches its last row', async () => {
  const changes = Array.from({ length: 300_000 }, (_, n): Change => ({ kind: 'gap', at: [0, 0], sources: [n] }));
  const page = await open(toReport(smallTown(), { changes }));
  await page.getByRole('listbox').press('End');
  await painted(page);
  const row = await page.getByRole('option', { name: '#299999', selected: true }).boundingBox();
  expect(row?.y).toBeCloseTo(800 - 28, -1);
});

test('all of Gothenburg is listed, with only the rows in view in the page', async () => {
  const page = await open(gothenburgReport());
  expect((await textOf(page, '#summary td'))[1]).toBe('20,120');
  for (const box of await page.getByRole('checkbox').all()) await box.check();
  const totals = (await textOf(page, 'legend .figure')).map((text) => Number(text.replaceAll(',', '')));
  expect(totals[0]).toBeGreaterThan(20_000);
  expect(await page.getByRole('option').first().getAttribute('aria-setsize')).toBe(String(totals[0] + totals[1]));
  expect(await page.getByRole('option').count()).toBeLessThan(30);
  await page.getByRole('option').first().click();
  expect(await textOf(page, 'h2')).toEqual(['gap']);
  expect(await colorsAt(page, [0, 0])).toEqual([INK]);
});

test('a point shows its properties as text, and the key names points and one-ways', async () => {
  const network = fromGeoJSON(
    {
      type: 'LineString',
      coordinates: [
        [0, 0],
        [200, 0],
      ],
    },
    { space: 'planar', oneway: true },
  );
  splitAtPoints(network, { points: point([100, 0.2], { name: MARKUP }), tolerance: 1 });
  const page = await open(toReport(network));
  expect(await textOf(page, '#key span')).toEqual(['node', 'dead end', 'one way', 'point']);
  expect(await colorsAt(page, [0, 8])).toEqual([POINT_COLOR]);
  await clickMap(page, [0, 8]);
  await page.locator('#details td').waitFor();
  expect(await textOf(page, '#details td')).toEqual([MARKUP]);
});

test('a suggested tolerance comes with its histogram and its reason', async () => {
  const network = smallTown();
  const suggestion = { ...suggestTolerance(network), reason: MARKUP };
  const page = await open(toReport(network, { suggestion }));
  expect(await textOf(page, '#suggestion .bar title')).toEqual(['0.15 to 0.2: 2', '40 to 50: 5']);
  expect(await page.locator('#suggestion .bar rect').first().isVisible()).toBe(true);
  expect(await textOf(page, '#suggestion p')).toEqual([MARKUP]);
});
