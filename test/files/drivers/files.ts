// What the tests of input and output share.

import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import type { Feature, FeatureCollection } from 'geojson';
import { afterAll } from 'vitest';
import { readDocument } from '../../../src/files/read-features.js';
import { NetmendError } from '../../../src/support/errors.js';

const root = realpathSync(mkdtempSync(join(tmpdir(), 'netmend-')));
afterAll(() => rmSync(root, { recursive: true, force: true }));

export function folder(): string {
  return mkdtempSync(join(root, 'case-'));
}

export function file(content: string | Uint8Array, name = 'in.geojson'): string {
  const path = join(folder(), name);
  writeFileSync(path, content);
  return path;
}

export function line(name: string, x = 0): Feature {
  return {
    type: 'Feature',
    properties: { name },
    geometry: {
      type: 'LineString',
      coordinates: [
        [x, 0],
        [x + 1.5, 1],
      ],
    },
  };
}

export function collection(...features: Feature[]): FeatureCollection {
  return { type: 'FeatureCollection', features };
}

export async function readPath(path: string): Promise<{ value: unknown; warnings: string[] }> {
  const warnings: string[] = [];
  const value = await readDocument(path, { onWarning: (message) => warnings.push(message) });
  return { value, warnings };
}

export function read(content: string | Uint8Array): ReturnType<typeof readPath> {
  return readPath(file(content));
}

/** The message of the NetmendError that the work must end in. */
export async function refusal(work: Promise<unknown>): Promise<string> {
  const error = await work.then(
    () => new Error('Nothing was refused.'),
    (thrown: unknown) => thrown,
  );
  if (error instanceof NetmendError) return error.message;
  throw error;
}

/** copy.ts as plain JavaScript, so that no compiler shares its process, its memory or its signals. */
export function buildCopy(): string {
  const outfile = join(folder(), 'copy.mjs');
  const entry = fileURLToPath(new URL('copy.ts', import.meta.url));
  const banner = { js: "const require = (await import('node:module')).createRequire(import.meta.url);" };
  buildSync({ entryPoints: [entry], outfile, bundle: true, platform: 'node', format: 'esm', banner });
  copyFileSync(new URL('../../../src/files/crs/systems.tsv.br', import.meta.url), join(outfile, '../systems.tsv.br'));
  return outfile;
}

export const hasGdal = spawnSync('ogr2ogr', ['--version']).status === 0;
export const NO_GDAL = 'GDAL (gdal-bin) is not installed';
