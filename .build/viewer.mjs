// Bundles the code that runs in the report, with its map library, into a module that holds it as text.

import { createHash } from 'node:crypto';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { buildSync } from 'esbuild';
import { licencesOf } from './licences.mjs';

function bundle(entry) {
  const options = { bundle: true, minify: true, target: 'es2023', legalComments: 'none', metafile: true, write: false };
  const { outputFiles, metafile } = buildSync({ entryPoints: [entry], ...options });
  const inputs = Object.entries(Object.values(metafile.outputs)[0].inputs);
  return { text: outputFiles[0].text, files: inputs.filter(([, use]) => use.bytesInOutput > 0).map(([file]) => file) };
}

function hash(text) {
  return `sha256-${createHash('sha256').update(text).digest('base64')}`;
}

export function buildViewer() {
  const code = bundle('src/view/page/main.ts');
  const licences = [`netmend\n\n${readFileSync('LICENSE', 'utf8').trim()}`, ...licencesOf(code.files)];
  // Browsers hash a script after they have made its line ends uniform.
  const script = `/*!\n${licences.join('\n\n---\n\n').replaceAll('*/', '* /')}\n*/\n${code.text}`.replace(
    /\r\n?/g,
    '\n',
  );
  if (/<\/script|<!--/i.test(script)) throw new Error('The bundle holds markup that would break its script element.');
  const style = bundle('src/view/page/styles/index.css').text;
  const constants = Object.entries({ script, scriptHash: hash(script), style, styleHash: hash(style) });
  const module = constants.map(([name, text]) => `export const ${name} = ${JSON.stringify(text)};\n`).join('');
  writeFileSync('dist/view/report/viewer.js', module);
  // The compiler's copy of the page imports the map library, which users do not install.
  rmSync('dist/view/page', { recursive: true });
}
