// Checks the docs' `js` and `ts` examples as strict TypeScript, against the packages that the working folder has installed.
// usage: node check-examples.mjs CHECKOUT

import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';

const root = process.argv[2];
const pages = ['README.md', ...readdirSync(join(root, 'docs')).map((name) => `docs/${name}`)];
rmSync('examples', { recursive: true, force: true });
mkdirSync('examples');
const files = pages
  .filter((page) => page.endsWith('.md'))
  .flatMap((page) => {
    const text = readFileSync(join(root, page), 'utf8');
    return [...text.matchAll(/^```[jt]s\n(.*?)^```/gms)].map(({ 1: code, index }) => {
      const line = text.slice(0, index).split('\n').length;
      const file = `examples/${basename(page)}.${line}.ts`;
      // The blank lines give an error the line number that it has in the page.
      writeFileSync(file, '\n'.repeat(line) + code);
      return file;
    });
  });
if (files.length === 0) throw new Error(`There are no examples in ${root}.`);

for (const module of ['nodenext', 'preserve']) {
  const flags = ['--strict', '--noEmit', '--target', 'es2023', '--module', module];
  if (spawnSync('node_modules/.bin/tsc', [...flags, ...files], { stdio: 'inherit' }).status !== 0) process.exit(1);
}
console.log(`${files.length} examples pass as strict TypeScript.`);
