import { existsSync, readdirSync, readFileSync } from 'node:fs';

/** A block comment, or a run of line comments, at the start of a line. */
const COMMENT = /^[ \t]*\/\*[\s\S]*?\*\/|(?:^[ \t]*\/\/.*\n)+/gm;
const NOTICE = /copyright|\(c\) \d|©|@license|SPDX-License|(adapted|ported|derived) from\s+(\S+\s+)?https?:/i;

/** The comments in which a file credits code that came from elsewhere, as plain text. A minifier drops them. */
function noticesIn(file) {
  return (readFileSync(file, 'utf8').match(COMMENT) ?? [])
    .map((comment) => comment.replace(/\*\/$/, '').replace(/^[ \t]*(\/\/|\/?\*+!?) ?/gm, ''))
    .filter((text) => NOTICE.test(text))
    .map(
      (text) =>
        `In ${file.replace(/^.*node_modules\//, '')}:\n\n${text.replace(/^@(param|return|type).*/gms, '').trim()}`,
    );
}

/** The licence of each package that has one of these files in a bundle, with the notices inside those files. */
export function licencesOf(files) {
  const folderOf = (file) => file.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0];
  const folders = new Set(files.flatMap((file) => folderOf(file) ?? []));
  return [...folders].sort().map((folder) => {
    const { name, version } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
    const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
    if (!licence) throw new Error(`${name} has no licence file to include with its code.`);
    const notices = files
      .filter((file) => folderOf(file) === folder && existsSync(file))
      .sort()
      .flatMap(noticesIn);
    return [`${name} ${version}`, readFileSync(`${folder}/${licence}`, 'utf8').trim(), ...notices].join('\n\n');
  });
}
