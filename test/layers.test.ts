import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { expect, test } from 'vitest';

const LAYERS = [
  'cli',
  'tiles',
  'files',
  'index.ts',
  'view',
  'simplify',
  'analysis',
  'repairs',
  'geojson',
  'network',
  'properties',
  'spatial',
  'geometry',
  'support',
];
const LAST_WITH_NODE = LAYERS.indexOf('files');
const MOST_FILES_IN_FOLDER = 14;

const rankOf = (path) => LAYERS.indexOf(relative('src', path).split(sep)[0]);

const files = readdirSync('src', { recursive: true })
  .filter((name) => name.endsWith('.ts'))
  .map((name) => join('src', name));
const imports = files.flatMap((file) =>
  [...readFileSync(file, 'utf8').matchAll(/(?:from |import\()'([^']+)'/g)].map(([, target]) => ({ file, target })),
);
const ownImports = imports
  .filter(({ target }) => target.startsWith('.'))
  .map(({ file, target }) => ({ file, target: join(dirname(file), target).replace(/\.js$/, '.ts') }));

test('imports run one way, down the layers', () => {
  expect(ownImports.length).toBeGreaterThan(100);
  expect(files.filter((file) => rankOf(file) < 0)).toEqual([]);
  expect(ownImports.filter(({ file, target }) => rankOf(target) < rankOf(file))).toEqual([]);
});

test('no imports form a circle, not even of types', () => {
  const cleared = new Set();
  const circles = [];
  const visit = (file, path) => {
    if (path.includes(file)) circles.push([...path.slice(path.indexOf(file)), file].join(' > '));
    if (path.includes(file) || cleared.has(file)) return;
    for (const each of ownImports) if (each.file === file) visit(each.target, [...path, file]);
    cleared.add(file);
  };
  for (const file of files) visit(file, []);
  expect(circles).toEqual([]);
});

test('only the command line, the tiles and the files import from Node', () => {
  expect(imports.filter(({ file, target }) => target.startsWith('node:') && rankOf(file) > LAST_WITH_NODE)).toEqual([]);
});

test('no folder is a heap', () => {
  const folders = files.map(dirname);
  const size = (folder) => folders.filter((each) => each === folder).length;
  expect([...new Set(folders)].filter((folder) => size(folder) > MOST_FILES_IN_FOLDER)).toEqual([]);
});
