// Lists, maps and structs. Parquet stores a column for each leaf of such a value, and spells a list as a group around a
// repeated group around the element. Older writers leave out one of the groups.

import type { SchemaTree } from 'hyparquet';
import { decodeVariantColumn } from 'hyparquet/src/variant.js';
import { own, put } from '../../properties/values.js';
import { isObject } from '../../support/options.js';
import { MAX_ITEMS } from '../input/limits.js';
import { parseJsonCell } from '../table/columns.js';
import { parseJSONText } from '../table/parse-json.js';
import type { LeafCursor, Levels } from './leaf-cursor.js';
import { leafTypeOf, type Stored } from './leaf-types.js';

/** Gives a field's next value. */
export type FieldReader = () => unknown;

export type CursorMaker = (leaf: SchemaTree, highest: Levels, convert: (stored: Stored) => unknown) => LeafCursor;

const isRepeated = ({ element }: SchemaTree): boolean => element.repetition_type === 'REPEATED';

function kindOf({ element, children }: SchemaTree): 'leaf' | 'list' | 'map' | 'variant' | 'struct' {
  const annotation = element.logical_type?.type ?? element.converted_type;
  if (children.length === 0) return 'leaf';
  if (annotation === 'VARIANT') return 'variant';
  if (children.length > 1 || !isRepeated(children[0])) return 'struct';
  if (annotation === 'LIST') return 'list';
  return annotation?.startsWith('MAP') && children[0].children.length === 2 ? 'map' : 'struct';
}

/** The element within a list's repeated group, unless that group is itself the element. */
function elementOf({ element, children: [repeated] }: SchemaTree): SchemaTree | undefined {
  const isElement = [`${element.name}_tuple`, 'array'].includes(repeated.element.name);
  return repeated.children.length === 1 && !isElement && !isRepeated(repeated.children[0])
    ? repeated.children[0]
    : undefined;
}

/** A map with keys of text is an object. Any other is a list of `{ key, value }`. */
function hasTextKeys({ children: [entry] }: SchemaTree): boolean {
  return kindOf(entry.children[0]) === 'leaf' && leafTypeOf(entry.children[0].element).type === 'text';
}

/** What a variant holds, as the plain values that properties have. */
function plain(value: unknown): unknown {
  if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? Number(value) : value;
  if (value instanceof Date) return value.toJSON();
  if (value instanceof Uint8Array) return Buffer.from(value).toString('hex');
  if (Array.isArray(value)) return value.map(plain);
  return isObject(value)
    ? Object.fromEntries(Object.entries(value).map(([name, each]) => [name, plain(each)]))
    : (value ?? null);
}

export class FieldReaders {
  /** In the order of the file's columns. */
  readonly cursors: LeafCursor[] = [];
  /** Bytes are given as they are stored. */
  private raw = false;

  constructor(private readonly makeCursor: CursorMaker) {}

  column(tree: SchemaTree, raw = false): FieldReader {
    this.raw = raw;
    return this.field(tree, { definition: 0, repetition: 0 });
  }

  private field(
    tree: SchemaTree,
    outer: Levels,
    content = (levels: Levels) => this.content(tree, levels),
  ): FieldReader {
    if (tree.element.repetition_type === 'REQUIRED') return content(outer);
    const definition = outer.definition + 1;
    const repetition = outer.repetition + Number(isRepeated(tree));
    const from = this.cursors.length;
    const read = content({ definition, repetition });
    const leaves = this.cursors.slice(from);
    const [first] = leaves;
    const isAbsent = (): boolean => {
      if (first.definition() >= definition) return false;
      for (const leaf of leaves) leaf.skip(definition);
      return true;
    };
    if (!isRepeated(tree)) return () => (isAbsent() ? null : read());
    return () => {
      if (isAbsent()) return [];
      const items = [read()];
      while (first.repetition() === repetition)
        if (items.push(read()) > MAX_ITEMS) first.fail(`a list has more than the limit of ${MAX_ITEMS} items`);
      return items;
    };
  }

  private content(tree: SchemaTree, levels: Levels): FieldReader {
    switch (kindOf(tree)) {
      case 'leaf':
        return this.leaf(tree, levels);
      case 'list': {
        const element = elementOf(tree);
        return this.field(tree.children[0], levels, element && ((inner) => this.field(element, inner)));
      }
      case 'map':
        return this.map(tree, levels);
      case 'variant':
        return this.variant(tree, levels);
      case 'struct':
        return this.struct(tree, levels);
    }
  }

  private leaf(tree: SchemaTree, levels: Levels): FieldReader {
    const { type, read } = leafTypeOf(tree.element);
    const asStored = this.raw && (type === 'binary' || type === 'float32');
    const cursor = this.makeCursor(tree, levels, asStored ? (stored) => stored : read);
    this.cursors.push(cursor);
    // Parsed for each row, so that no two features share an object.
    return type === 'json' ? () => parseJsonCell(cursor.value() as string, parseJSONText) : () => cursor.value();
  }

  private struct({ children }: SchemaTree, levels: Levels): FieldReader {
    const fields = children.map((child) => ({ name: child.element.name, read: this.field(child, levels) }));
    return () => {
      const struct: Record<string, unknown> = {};
      for (const { name, read } of fields) put(struct, name, read());
      return struct;
    };
  }

  private map(tree: SchemaTree, levels: Levels): FieldReader {
    const [entry] = tree.children;
    const readEntries = this.field(entry, levels, (inner) => {
      const [key, value] = entry.children.map((child) => this.field(child, inner));
      return () => ({ key: key(), value: value() });
    }) as () => { key: string; value: unknown }[];
    if (!hasTextKeys(tree)) return readEntries;
    return () => Object.fromEntries(readEntries().map(({ key, value }) => [key, value]));
  }

  private variant(tree: SchemaTree, levels: Levels): FieldReader {
    const { raw } = this;
    this.raw = true;
    const read = this.struct(tree, levels);
    this.raw = raw;
    const cursor = this.cursors[this.cursors.length - 1];
    return () => {
      const parts = read();
      try {
        return plain(decodeVariantColumn(parts));
      } catch {
        return cursor.fail('a variant cannot be decoded');
      }
    };
  }
}

/** Gives a value as hyparquet-writer takes it, or undefined if the field cannot hold all of it. */
export type FieldWriter = (value: unknown) => unknown;

const whole = <Item>(items: Item[]): Item[] | undefined => (items.includes(undefined as Item) ? undefined : items);

function structWriter({ children }: SchemaTree): FieldWriter {
  const fields = new Map(children.map((child) => [child.element.name, fieldWriter(child)]));
  return (value) => {
    if (!isObject(value) || Object.keys(value).some((name) => !fields.has(name))) return undefined;
    const entries = [...fields].map(([name, write]) => [name, write(own(value, name))]);
    return entries.some(([, stored]) => stored === undefined) ? undefined : Object.fromEntries(entries);
  };
}

/** Undefined for variants and the older spellings, which are written as JSON. */
function contentWriter(tree: SchemaTree): FieldWriter | undefined {
  const kind = kindOf(tree);
  if (kind === 'leaf') return leafTypeOf(tree.element).write;
  if (kind === 'struct') return structWriter(tree);
  const annotation = tree.element.converted_type;
  const element = kind === 'list' && annotation === 'LIST' ? elementOf(tree) : undefined;
  if (!element && !(kind === 'map' && annotation === 'MAP')) return undefined;
  const write = element ? fieldWriter(element) : structWriter(tree.children[0]);
  if (element || !hasTextKeys(tree)) return (value) => (Array.isArray(value) ? whole(value.map(write)) : undefined);
  return (map) => (isObject(map) ? whole(Object.entries(map).map(([key, value]) => write({ key, value }))) : undefined);
}

export function fieldWriter(tree: SchemaTree): FieldWriter {
  const write = isRepeated(tree) ? undefined : contentWriter(tree);
  const none = tree.element.repetition_type === 'OPTIONAL' ? null : undefined;
  if (!write) return () => undefined;
  return (value) => (value === null || value === undefined ? none : write(value));
}

/** Whether a file can be written with this field, also where it has only nulls. */
export function isWritable(tree: SchemaTree): boolean {
  if (isRepeated(tree) || !contentWriter(tree)) return false;
  return (kindOf(tree) === 'struct' ? tree.children : (tree.children[0]?.children ?? [])).every(isWritable);
}
