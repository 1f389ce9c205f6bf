// Loading a hundred modules takes Node longer than repairing a town, so the command line is bundled.

import { chmodSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { licencesOf } from './licences.mjs';

export async function bundleCommandLine() {
  rmSync('dist/cli', { recursive: true, force: true });
  const { metafile } = await build({
    entryPoints: ['src/cli/netmend.ts'],
    outdir: 'dist/cli',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    metafile: true,
    external: ['#viewer'],
    define: { NETMEND_VERSION: JSON.stringify(JSON.parse(readFileSync('package.json', 'utf8')).version) },
    // The CommonJS packages in the bundle call `require`.
    banner: { js: "import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);" },
  });
  writeFileSync('dist/cli/LICENSES.txt', licencesOf(Object.keys(metafile.inputs)).join('\n\n'));
  chmodSync('dist/cli/netmend.js', 0o755);
}
