// SQLite, kept away from the user's folder. This build of it locks by making a folder beside the database, even to read,
// and a killed run would leave that behind. So a database is opened only under a name in a temporary folder.

import { chmodSync, constants, copyFileSync, realpathSync, statSync, symlinkSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { Database, JSValue, SQLiteValue } from 'node-sqlite3-wasm';

export type { Database };
export type Row = Record<string, SQLiteValue>;

/** Where SQLite keeps edits that are not in the file yet, and what undoes those that are half in it. */
const LOGS = ['-wal', '-journal'];

/** Loading it compiles it, so that waits until a database is opened. */
let sqlite: typeof import('node-sqlite3-wasm') | undefined;

export function isSqliteError(error: unknown): error is Error {
  return sqlite !== undefined && error instanceof sqlite.SQLite3Error;
}

export function identifier(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

export function logsOf(path: string): string[] {
  return LOGS.filter((suffix) => statSync(realpathSync(path) + suffix, { throwIfNoEntry: false })?.size);
}

export function copyWithLogs(from: string, to: string): void {
  for (const suffix of ['', ...logsOf(from)]) {
    copyFileSync(realpathSync(from) + suffix, to + suffix, constants.COPYFILE_FICLONE);
    chmodSync(to + suffix, 0o600);
  }
}

export function openDatabase(path: string, readOnly = false): Database {
  sqlite ??= createRequire(import.meta.url)('node-sqlite3-wasm') as NonNullable<typeof sqlite>;
  const database = new sqlite.Database(path, { readOnly });
  try {
    // Only with an exclusive lock can this build open a file in WAL mode. Dropping a table must not delete from others.
    database.exec(`PRAGMA locking_mode = EXCLUSIVE; PRAGMA cell_size_check = ON; PRAGMA foreign_keys = OFF;
      PRAGMA ignore_check_constraints = ON`);
    return database;
  } catch (error) {
    database.close();
    throw error;
  }
}

/** `standIn` is a free name in a temporary folder. The file itself is never written to. */
export function openToRead(path: string, standIn: string): Database {
  try {
    if (logsOf(path).length === 0) {
      symlinkSync(realpathSync(path), standIn);
      return openDatabase(standIn, true);
    }
  } catch (error) {
    // Windows allows few users a symbolic link.
    if (isSqliteError(error)) throw error;
  }
  copyWithLogs(path, standIn);
  const database = openDatabase(standIn);
  try {
    // Leaving WAL mode puts the waiting edits into the copy's own pages.
    database.exec('PRAGMA journal_mode = DELETE');
    return database;
  } catch (error) {
    database.close();
    throw error;
  }
}

export function rows(database: Database, sql: string, ...values: JSValue[]): Row[] {
  return database.all(sql, values) as Row[];
}

export function hasTable(database: Database, name: string): boolean {
  return (
    rows(database, "SELECT 1 FROM sqlite_master WHERE type = 'table' AND name = ? COLLATE NOCASE", name).length > 0
  );
}

/** Runs `work` with a prepared statement. */
export async function withStatement(
  database: Database,
  sql: string,
  work: (run: (values: JSValue[]) => number) => void | Promise<void>,
): Promise<void> {
  const statement = database.prepare(sql);
  try {
    await work((values) => statement.run(values).changes);
  } finally {
    finalize(statement);
  }
}

export function finalize(statement: { finalize(): void }): void {
  try {
    statement.finalize();
  } catch {
    // It only repeats the error of its last step.
  }
}
