// What a format's reader and writer are given, and what they give. `formats.ts` lists the formats.

import type { Schema } from '../geojson/schema.js';
import type { Batches } from './batches.js';
import type { InputFile } from './input/input-file.js';
import type { LayerKind } from './layers.js';
import type { Target } from './output/target.js';
import type { Table } from './table/table.js';

export type { LayerKind };

export interface ReadOptions {
  /** Needed where a file has several layers of lines. */
  layer?: string;
  /** The encoding of the text, where the file does not say or says wrong. */
  encoding?: string;
  /** In OpenStreetMap, the ways that have any of these keys. By default, `highway`. */
  ways?: string | readonly string[];
  /** The layer to take when none is named: the only one of the first of these kinds that the file has. */
  prefer?: readonly LayerKind[];
  /** Is told of what was read but may not be what was meant. */
  onWarning?: (message: string) => void;
  /** Is called now and then in a large file. An error thrown here ends the reading. */
  onProgress?: (message: string) => void;
}

export interface Layer {
  /** A reader may complete it while it reads, as with `z` and `m`. The coordinate system is known from the start. */
  schema: Schema;
  batches: Batches;
}

/** The file is closed for the reader, after the last batch or an error. */
export type Reader = (file: InputFile, options: ReadOptions) => Promise<Layer>;

export type Writer = (table: Table, target: Target) => Promise<void>;

export interface Format {
  /** As it reads after "is". */
  name: string;
  /** Given the first 64 KiB, after any gzip is unpacked. */
  recognises(head: Buffer, path: string): boolean;
  /** The names of outputs that ask for it. */
  extension: RegExp;
  reader(): Promise<Reader>;
  writer?(): Promise<Writer>;
  /** For properties; rarely used ones beyond that share one column. */
  mostColumns?: number;
}
