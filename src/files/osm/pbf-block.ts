// One PrimitiveBlock of a PBF file: a table of strings, and groups of nodes or ways whose ids and coordinates are
// differences from the one before. The numbers of the fields are those of osmformat.proto.

import { PbfReader } from 'pbf';
import { put } from '../../properties/values.js';
import { BATCH_FEATURES } from '../batches.js';
import { isOnEarth, MAX_WAY_NODES, type NodeListener, positionAt, type Tags, type Way } from './elements.js';

const LENGTH_DELIMITED = 2;
const NANODEGREES_PER_UNIT = 100;

/** The end of the field that the reader has come to, which must lie within its message. */
function endOfField(pbf: PbfReader, limit: number): number {
  const end = pbf.readVarint() + pbf.pos;
  if (pbf.type !== LENGTH_DELIMITED || end > limit) throw new Error('a length is wrong');
  return end;
}

/** Calls `read` for each field up to `end`. What it does not read is skipped. */
export function eachField(pbf: PbfReader, end: number, read: (field: number) => void): void {
  for (let field = pbf.nextField(end); field; field = pbf.nextField(end)) read(field);
  if (pbf.pos !== end) throw new Error('a length is wrong');
}

/** A list of numbers that is used again for each element, since new arrays would cost more than reading them. */
class NumberList {
  readonly values: number[] = [];
  length = 0;

  /** Appends a field of one number or many. Differences are appended as their running sum. */
  read(pbf: PbfReader, limit: number, differences: boolean): void {
    const end = pbf.type === LENGTH_DELIMITED ? endOfField(pbf, limit) : pbf.pos + 1;
    const { values } = this;
    let { length } = this;
    let sum = length > 0 ? values[length - 1] : 0;
    while (pbf.pos < end) {
      sum = differences ? sum + pbf.readSVarint() : pbf.readVarint();
      values[length++] = sum;
    }
    this.length = length;
  }
}

class BlockReader {
  private readonly ids = new NumberList();
  private readonly xs = new NumberList();
  private readonly ys = new NumberList();
  private readonly keys = new NumberList();
  private readonly values = new NumberList();
  private strings: string[] | undefined;
  private stringTable: [start: number, end: number] = [0, 0];
  private granularity = 100;
  private xOffset = 0;
  private yOffset = 0;

  constructor(
    private readonly pbf: PbfReader,
    private readonly onNode: NodeListener | undefined,
  ) {}

  *read(): Generator<Way[]> {
    const { pbf } = this;
    const skipOver = (): [number, number] => {
      const end = endOfField(pbf, pbf.length);
      const start = pbf.pos;
      pbf.pos = end;
      return [start, end];
    };
    // The scale of the coordinates may follow the groups.
    const groups: [number, number][] = [];
    eachField(pbf, pbf.length, (field) => {
      if (field === 1) this.stringTable = skipOver();
      else if (field === 2) groups.push(skipOver());
      else if (field === 17) this.granularity = pbf.readVarint(true);
      else if (field === 19) this.yOffset = pbf.readVarint(true);
      else if (field === 20) this.xOffset = pbf.readVarint(true);
    });
    for (const [start, end] of groups) yield* this.group(new PbfReader(pbf.buf.subarray(start, end)));
  }

  private *group(pbf: PbfReader): Generator<Way[]> {
    while (pbf.pos < pbf.length) yield this.batch(pbf);
    if (pbf.pos > pbf.length) throw new Error('a length is wrong');
  }

  private batch(pbf: PbfReader): Way[] {
    const ways: Way[] = [];
    while (ways.length < BATCH_FEATURES && pbf.pos < pbf.length) {
      const field = pbf.nextField();
      const end = endOfField(pbf, pbf.length);
      if (field === 3) ways.push(this.way(pbf, end));
      else if (field === 0 || field > 5) throw new Error('it holds an unknown kind of element');
      else if (field < 3 && this.onNode) this.nodes(pbf, end);
      pbf.pos = end;
    }
    return ways;
  }

  private units(offset: number, value: number): number {
    return Math.round((offset + this.granularity * value) / NANODEGREES_PER_UNIT);
  }

  /** A plain node has the fields of dense ones, with one value in each. */
  private nodes(pbf: PbfReader, end: number): void {
    const { ids, xs, ys } = this;
    ids.length = xs.length = ys.length = 0;
    for (let field = pbf.nextField(end); field; field = pbf.nextField(end)) {
      if (field === 1) ids.read(pbf, end, true);
      else if (field === 8) ys.read(pbf, end, true);
      else if (field === 9) xs.read(pbf, end, true);
    }
    if (pbf.pos !== end || ys.length !== ids.length || xs.length !== ids.length)
      throw new Error('nodes lack their coordinates');
    for (let i = 0; i < ids.length; i++) {
      const x = this.units(this.xOffset, xs.values[i]);
      const y = this.units(this.yOffset, ys.values[i]);
      if (!isOnEarth(x, y)) throw new Error(`node ${ids.values[i]} has no valid longitude and latitude`);
      this.onNode?.(ids.values[i], x, y);
    }
  }

  private text(index: number): string {
    if (!this.strings) {
      const strings: string[] = [];
      const pbf = new PbfReader(this.pbf.buf.subarray(...this.stringTable));
      eachField(pbf, pbf.length, (field) => field === 1 && strings.push(pbf.readString()));
      this.strings = strings;
    }
    if (!(index < this.strings.length)) throw new Error('a tag is not in the table of strings');
    return this.strings[index];
  }

  private way(pbf: PbfReader, end: number): Way {
    const { ids, xs, ys, keys, values } = this;
    ids.length = xs.length = ys.length = keys.length = values.length = 0;
    let id: number | undefined;
    for (let field = pbf.nextField(end); field; field = pbf.nextField(end)) {
      if (field === 1) id = pbf.readVarint(true);
      else if (field === 2) keys.read(pbf, end, false);
      else if (field === 3) values.read(pbf, end, false);
      else if (field === 8) ids.read(pbf, end, true);
      else if (field === 9) ys.read(pbf, end, true);
      else if (field === 10) xs.read(pbf, end, true);
    }
    if (id === undefined || pbf.pos !== end) throw new Error('a way has no id, or a wrong length');
    if (keys.length !== values.length) throw new Error(`the keys and values of way ${id} do not pair up`);
    if (ids.length > MAX_WAY_NODES) throw new Error(`way ${id} has more than ${MAX_WAY_NODES} nodes`);
    if (xs.length !== ys.length || (xs.length > 0 && xs.length !== ids.length))
      throw new Error(`the nodes and places of way ${id} do not pair up`);
    const tags: Tags = {};
    for (let i = 0; i < keys.length; i++) put(tags, this.text(keys.values[i]), this.text(values.values[i]));
    return {
      id,
      tags,
      nodes: ids.values.slice(0, ids.length),
      positions: xs.length > 0 ? this.positions() : undefined,
    };
  }

  private positions(): Way['positions'] {
    const { xs, ys } = this;
    return xs.values
      .slice(0, xs.length)
      .map((x, i) => positionAt(this.units(this.xOffset, x), this.units(this.yOffset, ys.values[i])));
  }
}

/** Gives the ways in batches, which may be empty, and hands the nodes to the listener. */
export function readBlock(bytes: Uint8Array, onNode: NodeListener | undefined): Generator<Way[]> {
  return new BlockReader(new PbfReader(bytes), onNode).read();
}
