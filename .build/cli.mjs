// Loading a hundred modules takes Node longer than repairing a town, so the command line is one CommonJS file, which
// also spares the start of the ES module loader.

import { chmodSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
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
    // The report's map library is in the package already, and most runs do not need it.
    external: ['../view/index.js'],
    plugins: [lazyChildProcess],
    define: { NETMEND_VERSION: JSON.stringify(JSON.parse(readFileSync('package.json', 'utf8')).version) },
  });
  writeFileSync('dist/cli/LICENSES.txt', licencesOf(Object.keys(metafile.inputs)).join('\n\n'));
  chmodSync('dist/cli/netmend.cjs', 0o755);
}
