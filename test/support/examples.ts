// Runs the examples of a page. In a `js` or `ts` block, "// => text" after a console.log is what it must print.
// An `sh` block that starts with netmend is run on a small town, and must not be refused.

import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { transformSync } from 'esbuild';
import { describe, expect, test } from 'vitest';
import { damage } from '../../benchmarks/networks/damage.js';
import { collectionOf } from '../../benchmarks/networks/lines.js';
import { gridCity } from '../../benchmarks/networks/sound.js';
import { COMMAND, folderWith } from './command.js';
import { collection } from './lines.js';

const blocksOf = (page, language) =>
  [...readFileSync(page, 'utf8').matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, 'gms'))].map(([, code], n) => [
    `${page} ${n + 1}`,
    code,
  ]);

/** A user's project: netmend and graphology's libraries are installed, and there are some files. */
export function project() {
  const streets = collectionOf(damage(gridCity(60, 1), { share: 0.5 }).lines, 'geographic');
  for (const { properties } of streets.features)
    Object.assign(properties, { name: 'Main', layer: 0, oneway: 'no', cost: 1 });
  const folder = folderWith({
    'streets.geojson': streets,
    'buildings.geojson': collection(['polygon 10.0003 45.0003, 10.0006 45.0003, 10.0006 45.0004, 10.0003 45.0003']),
    'boundary.geojson': collection(['polygon 9.999 44.999, 10.006 44.999, 10.006 45.005, 9.999 45.005, 9.999 44.999']),
  });
  const modules = join(folder.cwd, 'node_modules');
  mkdirSync(modules);
  symlinkSync(resolve('.'), join(modules, 'netmend'));
  for (const name of readdirSync('node_modules')) symlinkSync(resolve('node_modules', name), join(modules, name));
  return folder;
}

export function testExamples(pages) {
  describe('the examples', { timeout: 30_000 }, () => {
    test.each(pages.flatMap((page) => blocksOf(page, '[jt]s')))('%s prints what it says', (_name, code) => {
      const { status, stdout, stderr } = spawnSync(process.execPath, ['--input-type=module'], {
        cwd: project().cwd,
        input: transformSync(code, { loader: 'ts' }).code,
        encoding: 'utf8',
      });
      expect([status, stderr]).toEqual([0, '']);
      const promised = [...code.matchAll(/\/\/ => (.*)/g)].map(([, text]) => text);
      if (promised.length > 0) expect(stdout.trimEnd().split('\n')).toEqual(promised);
    });

    test.each(pages.flatMap((page) => blocksOf(page, 'sh')).filter(([, code]) => code.startsWith('netmend')))(
      '%s runs',
      (_name, code) => {
        const script = `set -eo pipefail\nnetmend() { '${process.execPath}' '${COMMAND}' "$@" || [ $? = 1 -a "$1" = check ]; }\n${code}`;
        const { status, stderr } = spawnSync('bash', ['-c', script], { cwd: project().cwd, encoding: 'utf8' });
        expect(stderr).not.toContain('netmend:');
        expect(status).toBe(0);
      },
    );
  });
}
