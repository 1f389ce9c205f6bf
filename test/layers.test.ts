import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { expect, test } from 'vitest';

const LAYERS = ['cli', 'index.ts', 'view', 'analysis', 'repairs', 'geojson', 'network', 'geometry'];

const rankOf = (path) => LAYERS.indexOf(relative('src', path).split(sep)[0].replace(/\.js$/, '.ts'));

const imports = readdirSync('src', { recursive: true })
  .filter((name) => name.endsWith('.ts'))
  .map((name) => join('src', name))
  .flatMap((file) =>
    [...readFileSync(file, 'utf8').matchAll(/(?:from |import\()'([^']+)'/g)].map(([, target]) => ({ file, target })),
  );

test('imports run one way, down the layers', () => {
  expect(imports.length).toBeGreaterThan(100);
  expect(
    imports.filter(({ file, target }) => target.startsWith('.') && rankOf(join(dirname(file), target)) < rankOf(file)),
  ).toEqual([]);
});

test('only the command line imports from Node', () => {
  expect(imports.filter(({ file, target }) => target.startsWith('node:') && rankOf(file) !== 0)).toEqual([]);
});
