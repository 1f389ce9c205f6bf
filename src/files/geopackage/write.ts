// A layer is written into a copy of the file that is there, and the copy takes the file's place when it is complete.

import { closeSync, createReadStream, openSync, readSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { NetmendError, quote } from '../../support/errors.js';
import { Scratch } from '../output/scratch.js';
import type { Target } from '../output/target.js';
import type { Table } from '../table/table.js';
import { holdsOnly, prepareContents, restore } from './contents.js';
import { copyWithLogs, type Database, isSqliteError, logsOf, openDatabase } from './database.js';
import { writeLayer } from './write-layer.js';

const RESERVED = /^(?:gpkg_|sqlite_|rtree_)/i;

function isDatabase(path: string): boolean {
  const head = Buffer.alloc(16);
  const descriptor = openSync(path, 'r');
  try {
    readSync(descriptor, head);
  } finally {
    closeSync(descriptor);
  }
  return head.toString('latin1') === 'SQLite format 3\0';
}

async function using<Result>(path: string, work: (database: Database) => Result): Promise<Awaited<Result>> {
  const database = openDatabase(path);
  try {
    // The file is a copy, so a failure needs no journal. Leaving WAL mode takes in the edits that wait there.
    database.exec('PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA cache_size = -16000');
    return await work(database);
  } finally {
    database.close();
  }
}

function layerName(table: Table, target: Target): string {
  if (table.layer !== undefined && RESERVED.test(table.layer)) {
    throw new NetmendError(
      `${target.name} cannot have a layer ${quote(table.layer)}: a GeoPackage keeps such names for itself.`,
    );
  }
  const name = String(table.layer ?? table.schema.layer ?? target.stem);
  return RESERVED.test(name) ? `_${name}` : name;
}

export async function writeGeoPackage(table: Table, target: Target): Promise<void> {
  const { temporaries } = target;
  const file = target.destination.kind === 'file' && !/\.gz$/i.test(target.name) ? target.destination : undefined;
  const layer = layerName(table, target);
  const scratch = new Scratch(file && dirname(file.path));
  const copy = scratch.path('output.gpkg');
  try {
    if (file) temporaries.claim(`${file.path}:${layer.toLowerCase()}`);
    const base = file && (temporaries.of(file.path) ?? (file.earlier && file.path));
    if (base && isDatabase(base)) {
      if (logsOf(base).length > 0) {
        table.warn(
          `${target.name} may be open in another program. Its edits so far are kept; it must open the file again.`,
        );
      }
      copyWithLogs(base, copy);
      // A fresh file has the same bytes in every run.
      if (await using(copy, (database) => holdsOnly(database, layer))) rmSync(copy);
    }
    await using(copy, async (database) => {
      database.exec('BEGIN');
      prepareContents(database);
      const earlier = await writeLayer(database, layer, table, target.name);
      database.exec('COMMIT');
      const lost = restore(database, earlier);
      if (lost) table.warn(`${target.name} ${lost}`);
    });
    if (!file) return await target.write(createReadStream(copy));
    temporaries.adopt(file.path, file.earlier, copy);
    for (const suffix of ['-wal', '-shm', '-journal']) temporaries.outdate(file.path + suffix);
  } catch (error) {
    if (!isSqliteError(error)) throw error;
    const cause = /full|I\/O/.test(error.message)
      ? 'the disk is full, or has failed'
      : 'the file that is there is damaged, so its other layers cannot be kept';
    throw new NetmendError(`${target.name} cannot be written: ${cause} (${error.message}).`);
  } finally {
    scratch.remove();
  }
}
