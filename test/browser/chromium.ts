import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type Browser, chromium, type Page } from 'playwright-core';

function findChromium(): string {
  const { CHROMIUM, PATH = '' } = process.env;
  const names = ['chromium', 'chromium-browser', 'google-chrome', 'chrome.exe'];
  const paths = CHROMIUM ? [CHROMIUM] : names.flatMap((name) => PATH.split(delimiter).map((dir) => join(dir, name)));
  const found = paths.find((path) => existsSync(path));
  if (found) return found;
  throw new Error(
    `There is no Chromium ${CHROMIUM ? `at ${CHROMIUM}` : 'on PATH'}. Install it, or set CHROMIUM to its path.`,
  );
}

/** Without a GPU or WebGL, which the report must not need. */
export function launch(): Promise<Browser> {
  return chromium.launch({ executablePath: findChromium(), args: ['--disable-gpu', '--disable-3d-apis'] });
}

/** The map paints on the frame after a change. */
export async function painted(page: Page): Promise<void> {
  await page.evaluate('new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))');
}
