// Loading a hundred modules takes Node longer than repairing a town, so the command line is bundled, as CommonJS, which
// also spares the start of the ES module loader. It comes in three parts, so that a run parses little that it does not use:
//
//   the core       netmend.cjs: all that is imported statically
//   chunks         one file for each module that is imported on demand, which borrows from the core what that has
//   the library    the formats beside GeoJSON, the report and the tiles, as tsc has built them

import { chmodSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { build } from 'esbuild';
import { licencesOf } from './licences.mjs';

const ENTRY = 'src/cli/netmend.ts';
const OUTPUT = 'dist/cli/netmend.cjs';
const FROM_LIBRARY = /^src\/(?:files(?!\/geojson\/|.*\/(?:gunzip|gzip|other-formats|conversion))|view|tiles)\//;
const LENT = "globalThis[Symbol.for('netmend.core')]";

const projectPath = (path) => relative('.', path).replaceAll(sep, '/');
const libraryPath = (source) => source.replace(/^src/, '..').replace(/\.ts$/, '.js');
const chunkName = (source) => `${basename(dirname(source))}-${basename(source, '.ts')}.cjs`;

/** Each of these loads Node's streams or its network stack, for one function that a small run never calls. */
const RARELY_CALLED = { 'node:child_process': 'spawn', 'node:v8': 'getHeapStatistics' };

const lazyBuiltins = {
  name: 'lazy-builtins',
  setup(plugin) {
    plugin.onResolve({ filter: /^node:(?:child_process|v8)$/ }, ({ path, importer }) =>
      /commander|src.cli./.test(importer) ? { path, namespace: 'lazy' } : undefined,
    );
    plugin.onLoad({ filter: /./, namespace: 'lazy' }, ({ path }) => ({
      contents: `exports.${RARELY_CALLED[path]} = (...args) => require('${path}').${RARELY_CALLED[path]}(...args);`,
    }));
  },
};

/** The sources that are imported on demand and become chunks. */
const chunks = new Set();

/** Points each `import()` at its chunk or at the library, and `import.meta.url` at the library's copy of the module. */
function relocated(path) {
  const source = projectPath(path);
  const url = `require('node:url').pathToFileURL(require('node:path').join(__dirname, '${libraryPath(source)}')).href`;
  return readFileSync(path, 'utf8')
    .replaceAll('import.meta.url', url)
    .replace(/\bimport\('(\.[^']+)\.js'\)(?!\.[A-Z])/g, (_, name) => {
      const target = projectPath(join(dirname(path), `${name}.ts`));
      if (FROM_LIBRARY.test(target)) return `import('${libraryPath(target)}')`;
      chunks.add(target);
      return `Promise.resolve(require('./${chunkName(target)}'))`;
    });
}

/** `borrowed` gives the names that the core's modules export. */
function sources(borrowed = new Map()) {
  return {
    name: 'sources',
    setup(plugin) {
      plugin.onResolve({ filter: /^\./ }, ({ kind, path, importer }) =>
        importer.endsWith('.ts') && kind !== 'import-statement' ? { path, external: true } : undefined,
      );
      plugin.onLoad({ filter: /\.ts$/ }, ({ path }) => {
        const source = projectPath(path);
        const names = borrowed.get(source);
        return {
          loader: 'ts',
          contents: names ? `export const { ${names} } = ${LENT}['${source}'];` : relocated(path),
        };
      });
    },
  };
}

function bundle(options, borrowed) {
  return build({
    bundle: true,
    format: 'cjs',
    platform: 'node',
    target: 'node20',
    minify: !process.env.NETMEND_DEBUG,
    legalComments: 'none',
    metafile: true,
    // These find files of their own beside their code, or are optional.
    external: ['piscina', 'bullmq', 'ioredis', 'node-sqlite3-wasm'],
    plugins: [lazyBuiltins, sources(borrowed)],
    define: { NETMEND_VERSION: JSON.stringify(JSON.parse(readFileSync('package.json', 'utf8')).version) },
    ...options,
  });
}

async function exportsOf(entryPoints) {
  const { metafile } = await build({ entryPoints, outdir: 'unwritten', write: false, format: 'esm', metafile: true });
  return new Map(Object.values(metafile.outputs).map(({ entryPoint, exports }) => [entryPoint, exports]));
}

/** The core's entry. It offers the modules that chunks borrow before the command starts. */
function lender(modules) {
  const lines = [...modules].flatMap(([source, names], i) => [
    `import * as module${i} from '${libraryPath(source)}';`,
    `lent['${source}'] = { ${names.map((name) => `${name}: module${i}.${name}`)} };`,
  ]);
  const [hashbang, ...rest] = relocated(ENTRY).split('\n');
  return [hashbang, `const lent = (${LENT} = {});`, ...lines, ...rest].join('\n');
}

export async function bundleCommandLine() {
  rmSync('dist/cli', { recursive: true, force: true });
  const inputsOf = ({ metafile }) => Object.keys(metafile.inputs);
  const core = inputsOf(await bundle({ entryPoints: [ENTRY], write: false }));
  const offered = await exportsOf(core.filter((path) => path.startsWith('src/')));
  const used = new Set();
  // A chunk may add further chunks.
  for (const source of chunks) {
    const result = await bundle({ entryPoints: [source], outfile: `dist/cli/${chunkName(source)}` }, offered);
    for (const path of inputsOf(result)) used.add(path);
  }
  const contents = lender([...offered].filter(([source]) => used.has(source)));
  await bundle({ stdin: { contents, loader: 'ts', resolveDir: resolve(dirname(ENTRY)) }, outfile: OUTPUT });
  // esbuild leaves the letters of a regular expression as they are. Node reads a text that is all ASCII faster.
  const escaped = (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`;
  writeFileSync(OUTPUT, readFileSync(OUTPUT, 'utf8').replace(/[\x80-\uffff]/g, escaped));
  writeFileSync('dist/cli/LICENSES.txt', licencesOf([...new Set([...core, ...used])]).join('\n\n'));
  chmodSync(OUTPUT, 0o755);
}
