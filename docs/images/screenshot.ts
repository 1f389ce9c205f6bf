// Takes the screenshot of the report in docs/report.md, and prints the figures that stand there.

import { mkdirSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { Page } from 'playwright-core';
import { launch, painted } from '../../test/browser/chromium.js';
import { gothenburgReport } from '../../test/browser/gothenburg.js';

/** The milliseconds between frames while `action` runs, ascending. */
async function framesDuring(page: Page, action: () => Promise<void>): Promise<number[]> {
  await page.evaluate(`{
    const times = (window.times = []);
    const note = (time) => times.push(time) && window.times === times && requestAnimationFrame(note);
    requestAnimationFrame(note);
  }`);
  await painted(page);
  await action();
  await painted(page);
  const times: number[] = await page.evaluate('window.times');
  return times
    .slice(1)
    .map((time, index) => time - times[index])
    .sort((a, b) => a - b);
}

async function measure(page: Page, name: string, action: () => Promise<void>): Promise<void> {
  const frames = await framesDuring(page, action);
  console.log(
    `${name}: median frame ${frames[frames.length >> 1].toFixed(0)} ms, longest ${frames.at(-1)?.toFixed(0)} ms`,
  );
}

async function drag(page: Page): Promise<void> {
  await page.mouse.move(700, 400);
  await page.mouse.down();
  await page.mouse.move(850, 450, { steps: 60 });
  await page.waitForTimeout(200);
  await page.mouse.up();
  await page.waitForTimeout(300);
}

const html = gothenburgReport();
const file = new URL('../../out/screenshot.html', import.meta.url);
mkdirSync(new URL('.', file), { recursive: true });
writeFileSync(file, html);
const browser = await launch();
const page = await browser.newPage({ viewport: { width: 1360, height: 800 } });
const started = performance.now();
await page.goto(file.href);
await painted(page);
console.log(
  `${(Buffer.byteLength(html) / 1e6).toFixed(1)} MB, opened in ${(performance.now() - started).toFixed(0)} ms`,
);
await measure(page, 'Dragging the whole city', () => drag(page));
await measure(page, 'Jumping to a row', () => page.getByRole('option', { name: 'undershoot Bergslagsgatan' }).click());
await page.screenshot({ path: fileURLToPath(new URL('report.png', import.meta.url)) });
await measure(page, 'Dragging close up', () => drag(page));
await browser.close();
