import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { launch, painted } from './chromium.js';

let browser: Browser;
beforeAll(async () => {
  browser = await launch();
});
afterAll(() => browser?.close());

/** Opens a file offline. The test fails if the page asks for anything else, or writes to the console. */
export async function open(html: string, viewport = { width: 1300, height: 800 }): Promise<Page> {
  const folder = mkdtempSync(join(tmpdir(), 'netmend-'));
  const file = pathToFileURL(join(folder, 'page.html'));
  writeFileSync(file, html);
  const page = await browser.newPage({ viewport, offline: true });
  const complaints: string[] = [];
  page.on('console', (message) => complaints.push(message.text()));
  page.on('pageerror', (error) => complaints.push(error.message));
  page.on('request', (request) => request.url() === file.href || complaints.push(request.url()));
  onTestFinished(async () => {
    await page.close();
    rmSync(folder, { recursive: true });
    expect(complaints).toEqual([]);
  });
  await page.goto(file.href);
  await painted(page);
  return page;
}

/** The colours of the map at these offsets from its middle, in pixels to the right and down. */
export async function colorsAt(page: Page, ...offsets: number[][]): Promise<string[]> {
  await painted(page);
  return page.locator('#map canvas').evaluate((canvas: HTMLCanvasElement, points) => {
    // Reading from a copy keeps Chromium from advising the page on how to be read.
    const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d', { willReadFrequently: true });
    copy?.drawImage(canvas, 0, 0);
    return points.map(([x, y]) => {
      const pixel = copy?.getImageData(canvas.width / 2 + x, canvas.height / 2 + y, 1, 1).data ?? [];
      return `#${[...pixel.slice(0, 3)].map((value) => value.toString(16).padStart(2, '0')).join('')}`;
    });
  }, offsets);
}

export async function clickMap(page: Page, [x, y]: number[]): Promise<void> {
  const box = await page.locator('#map').boundingBox();
  if (!box) throw new Error('The map is not visible.');
  await page.mouse.click(box.x + box.width / 2 + x, box.y + box.height / 2 + y);
}
