import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { COMMANDS } from '../src/cli/commands.js';
import * as library from '../src/index.js';
import { folderWith } from './support/command.js';
import { testExamples } from './support/examples.js';

const PAGES = [
  'README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

testExamples(PAGES);

test.each(PAGES)('the links of %s lead somewhere', (page) => {
  const paths = [...readFileSync(page, 'utf8').matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, path]) =>
    join(dirname(page), path),
  );
  expect(paths.filter((path) => !existsSync(path))).toEqual([]);
});

test('the manual has every export, command and flag', { timeout: 30_000 }, () => {
  const manual = PAGES.map((page) => readFileSync(page, 'utf8')).join();
  expect(Object.keys(library).filter((name) => !manual.includes(`\`${name}`))).toEqual([]);
  const { netmend } = folderWith();
  const words = COMMANDS.flatMap(({ name }) => [name, ...netmend(`${name} --help`).stdout.match(/--[a-z-]+/g)]);
  expect([...new Set(words)].filter((word) => !manual.includes(word))).toEqual([]);
});
