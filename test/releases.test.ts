// Holds each release to its promise. A folder `release-VERSION` in the fixtures is never edited once it is released.

import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { folderWith } from './support/command.js';
import { project, testExamples } from './support/examples.js';

const RELEASES = readdirSync('test/fixtures').filter((name) => name.startsWith('release-'));

describe.each(RELEASES)('%s', { timeout: 60_000 }, (release) => {
  const path = (name) => join('test/fixtures', release, name);
  const fixture = (name) => Object.entries(JSON.parse(readFileSync(path(name), 'utf8')));

  test.each(fixture('exports.json'))('%s still has its functions and types', (entry, { values, types }) => {
    const { cwd } = project();
    const run = (program, ...words) => spawnSync(program, words, { cwd, encoding: 'utf8' });
    writeFileSync(join(cwd, 'values.mjs'), `import { ${values} } from '${entry}';`);
    expect(run(process.execPath, 'values.mjs')).toMatchObject({ status: 0, stderr: '' });
    writeFileSync(join(cwd, 'types.mts'), `export type { ${types} } from '${entry}';`);
    const flags = ['--strict', '--noEmit', '--module', 'nodenext', '--skipLibCheck'];
    expect(run(resolve('node_modules/.bin/tsc'), ...flags, 'types.mts')).toMatchObject({ status: 0, stdout: '' });
  });

  test.each(fixture('flags.json'))('%s still has its flags', (command, flags) => {
    const help = folderWith().netmend(`${command} --help`).stdout;
    expect(flags.filter((flag) => !help.includes(`  ${flag} `))).toEqual([]);
  });

  testExamples([path('examples.md')]);
});
