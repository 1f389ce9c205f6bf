// A Shapefile in a zip archive. What else an earlier archive of that name holds is kept.

import { NetmendError, quote } from '../../support/errors.js';
import { InputFile } from '../input/input-file.js';
import { layersNamed } from '../layers.js';
import type { Target } from '../output/target.js';
import type { Table } from '../table/table.js';
import { type Entry, isZip, readDirectory, shapefilesIn, stemOf } from '../zip/directory.js';
import { zipChunks } from '../zip/write.js';
import { DERIVED_PARTS, partsOf } from './write.js';

/** The path in the archive, without an extension. */
function stemFor(table: Table, target: Target, entries: Entry[]): string {
  const wanted = String(table.layer ?? table.schema.layer ?? target.stem);
  const named = layersNamed(shapefilesIn(entries), wanted);
  if (named.length > 1) throw new NetmendError(`${target.name} has several layers that ${quote(wanted)} fits.`);
  return named.length === 1
    ? stemOf(named[0].entry.name)
    : wanted.replace(/\.shp$/i, '').replace(/[\p{Cc}/\\:*?"<>|]/gu, '_');
}

export async function writeZippedShapefile(table: Table, target: Target): Promise<void> {
  const { destination } = target;
  const earlier =
    destination.kind === 'file' && destination.earlier
      ? new InputFile(target.name, { warn: table.warn, progress() {} }, destination.path)
      : undefined;
  try {
    const entries = earlier && isZip(earlier) ? readDirectory(earlier) : [];
    const stem = stemFor(table, target, entries);
    const parts = await partsOf(table, target.name);
    const replaced = [...parts.keys(), ...DERIVED_PARTS].map((extension) => `${stem}.${extension}`.toLowerCase());
    const kept = entries.filter(({ name }) => !replaced.includes(name.toLowerCase()));
    const added = [...parts].map(([extension, chunks]) => ({ name: `${stem}.${extension}`, chunks }));
    await target.write(zipChunks(target.name, added, earlier && { file: earlier, entries: kept }));
  } finally {
    earlier?.close();
  }
}
