// Loading a hundred modules takes Node longer than repairing a town, so the command line is one CommonJS file, which
// also spares the start of the ES module loader.

import { chmodSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { build } from 'esbuild';
import { licencesOf } from './licences.mjs';

/** Commander loads child_process, and with it the network stack, for a feature that netmend does not use. */
const lazyChildProcess = {
  name: 'lazy-child-process',
  setup(plugin) {
    plugin.onResolve({ filter: /^node:child_process$/ }, ({ importer }) =>
      importer.includes('commander') ? { path: 'child_process', namespace: 'lazy' } : undefined,
    );
    plugin.onLoad({ filter: /./, namespace: 'lazy' }, () => ({
      contents: "exports.spawn = (...args) => require('node:child_process').spawn(...args);",
    }));
  },
};

const FOR_GEOJSON = /\/(?:geojson\/|gunzip|gzip|other-formats)/;

/** Where tsc has put a source file's code, as seen from the bundle. */
function builtPath(source) {
  return `../${relative('src', source).replaceAll(sep, '/').replace(/\.ts$/, '.js')}`;
}

/**
 * The formats beside GeoJSON, the report and the tiles stay out of the bundle and come from the library's own modules, so a
 * GeoJSON run does not even parse them. Code in the bundle finds the files beside its module where the library does.
 */
const libraryModules = {
  name: 'library-modules',
  setup(plugin) {
    plugin.onResolve({ filter: /^\./ }, ({ kind, path, importer }) => {
      if (kind !== 'dynamic-import') return undefined;
      const built = builtPath(join(dirname(importer), path));
      return /^\.\.\/(?:files|view|tiles)\//.test(built) && !FOR_GEOJSON.test(built)
        ? { path: built, external: true }
        : undefined;
    });
    plugin.onLoad({ filter: /\.ts$/ }, ({ path }) => {
      if (!path.startsWith(resolve('src'))) return undefined;
      const url = `require('node:url').pathToFileURL(require('node:path').join(__dirname, '${builtPath(path)}')).href`;
      return { loader: 'ts', contents: readFileSync(path, 'utf8').replaceAll('import.meta.url', url) };
    });
  },
};

export async function bundleCommandLine() {
  rmSync('dist/cli', { recursive: true, force: true });
  const { metafile } = await build({
    entryPoints: ['src/cli/netmend.ts'],
    outfile: 'dist/cli/netmend.cjs',
    bundle: true,
    format: 'cjs',
    platform: 'node',
    target: 'node20',
    minifyWhitespace: !process.env.NETMEND_DEBUG,
    metafile: true,
    // These find files of their own beside their code, or are optional.
    external: ['piscina', 'bullmq', 'ioredis', 'node-sqlite3-wasm'],
    plugins: [lazyChildProcess, libraryModules],
    define: { NETMEND_VERSION: JSON.stringify(JSON.parse(readFileSync('package.json', 'utf8')).version) },
  });
  writeFileSync('dist/cli/LICENSES.txt', licencesOf(Object.keys(metafile.inputs)).join('\n\n'));
  chmodSync('dist/cli/netmend.cjs', 0o755);
}
