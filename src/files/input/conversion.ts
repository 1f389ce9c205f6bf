// The error for a format that netmend does not read, with the line that converts it.

import { NetmendError } from '../../support/errors.js';
import { isStandardInput, nameOf } from './source.js';

export interface OtherFormat {
  name: string;
  /** For the name of a file that came through a pipe. */
  extension: string;
  /** What follows the output's name on the ogr2ogr line, given the quoted input. */
  source?: (file: string) => string;
  /** Before the input's path, for one of GDAL's virtual file systems or drivers. */
  prefix?: string;
  suffix?: string;
  layered?: boolean;
  note?: string;
}

const SEVERAL_LAYERS = 'If it has several layers, add the name of one at the end.';

function shellQuote(word: string): string {
  const safe = word.startsWith('-') ? `./${word}` : word;
  return /^[\w./:+,@=-]+$/.test(safe) ? safe : `'${safe.replaceAll("'", "'\\''")}'`;
}

export function conversion(format: OtherFormat, path: string, gzipped = false): NetmendError {
  const piped = isStandardInput(path) || path.startsWith('/dev/fd/');
  const file = piped ? `input.${format.extension}` : gzipped ? path.replace(/\.gz$/i, '') : path;
  const stem = file.replace(/\.[^./\\]*$/, '');
  // Never a name that the user's own files are likely to have: ogr2ogr replaces a GeoJSON file without asking.
  const output = shellQuote(`${stem}.converted.geojson`);
  const input = shellQuote((format.prefix ?? '') + file + (format.suffix ?? ''));
  const first = piped ? `Save it${gzipped ? ' unpacked' : ''} as ${file} and convert` : 'Unpack it and convert';
  const lines = [
    `${nameOf(path)} is ${format.name}, which netmend does not read. ${piped || gzipped ? first : 'Convert'} it with:`,
    `  ogr2ogr -f GeoJSON ${output} ${format.source?.(input) ?? input}`,
  ];
  return new NetmendError(
    [...lines, ...(format.layered ? [SEVERAL_LAYERS] : []), ...(format.note ? [format.note] : [])].join('\n'),
  );
}
