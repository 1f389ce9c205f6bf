// Loading a hundred modules takes Node longer than repairing a town, so the command line is bundled.

import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

function licencesOf(inputs) {
  const folders = new Set(inputs.flatMap((path) => /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  return [...folders].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
    const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
    return `${name} ${version}\n\n${file ? readFileSync(`${folder}/${file}`, 'utf8') : license}`;
  });
}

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
    define: { NETMEND_VERSION: JSON.stringify(JSON.parse(readFileSync('package.json', 'utf8')).version) },
    // The CommonJS packages in the bundle call `require`.
    banner: { js: "import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);" },
  });
  writeFileSync('dist/cli/LICENSES.txt', licencesOf(Object.keys(metafile.inputs)).join('\n\n'));
  chmodSync('dist/cli/netmend.js', 0o755);
}
