// One PrimitiveBlock of a PBF file: a table of strings, and groups of nodes or ways whose ids and coordinates are
// differences from the one before. The numbers in the `case`s are the field numbers of osmformat.proto.

import { PbfReader } from 'pbf';
import { put } from '../../properties/values.js';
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

/** Appends a packed list of differences as their running sum. */
function readSums(pbf: PbfReader, sums: number[]): void {
  const from = sums.length;
  pbf.readPackedSVarint(sums);
  for (let i = Math.max(from, 1); i < sums.length; i++) sums[i] += sums[i - 1];
}

class BlockReader {
  private readonly ways: Way[] = [];
  private strings: string[] | undefined;
  private stringTable: [start: number, end: number] = [0, 0];
  private granularity = 100;
  private xOffset = 0;
  private yOffset = 0;

  constructor(
    private readonly pbf: PbfReader,
    private readonly onNode: NodeListener | undefined,
  ) {}

  read(): Way[] {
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
    for (const [start, end] of groups) this.group(new PbfReader(pbf.buf.subarray(start, end)));
    return this.ways;
  }

  private group(pbf: PbfReader): void {
    eachField(pbf, pbf.length, (field) => {
      if (field === 3) this.way(pbf, endOfField(pbf, pbf.length));
      else if (field <= 2 && this.onNode) this.nodes(pbf, endOfField(pbf, pbf.length));
    });
  }

  private units(offset: number, value: number): number {
    return Math.round((offset + this.granularity * value) / NANODEGREES_PER_UNIT);
  }

  /** A plain node has the fields of dense ones, with one value in each. */
  private nodes(pbf: PbfReader, end: number): void {
    const [ids, ys, xs]: number[][] = [[], [], []];
    eachField(pbf, end, (field) => {
      if (field === 1) readSums(pbf, ids);
      else if (field === 8) readSums(pbf, ys);
      else if (field === 9) readSums(pbf, xs);
    });
    if (ys.length !== ids.length || xs.length !== ids.length) throw new Error('nodes lack their coordinates');
    for (let i = 0; i < ids.length; i++) {
      const x = this.units(this.xOffset, xs[i]);
      const y = this.units(this.yOffset, ys[i]);
      if (!isOnEarth(x, y)) throw new Error(`node ${ids[i]} has no valid longitude and latitude`);
      this.onNode?.(ids[i], x, y);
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

  private way(pbf: PbfReader, end: number): void {
    let id: number | undefined;
    const [keys, values, nodes, ys, xs]: number[][] = [[], [], [], [], []];
    eachField(pbf, end, (field) => {
      if (field === 1) id = pbf.readVarint(true);
      else if (field === 2) pbf.readPackedVarint(keys);
      else if (field === 3) pbf.readPackedVarint(values);
      else if (field === 8) readSums(pbf, nodes);
      else if (field === 9) readSums(pbf, ys);
      else if (field === 10) readSums(pbf, xs);
    });
    if (id === undefined) throw new Error('a way has no id');
    if (keys.length !== values.length) throw new Error(`the keys and values of way ${id} do not pair up`);
    if (nodes.length > MAX_WAY_NODES) throw new Error(`way ${id} has more than ${MAX_WAY_NODES} nodes`);
    if (xs.length !== ys.length || (xs.length > 0 && xs.length !== nodes.length))
      throw new Error(`the nodes and places of way ${id} do not pair up`);
    const tags: Tags = {};
    for (let i = 0; i < keys.length; i++) put(tags, this.text(keys[i]), this.text(values[i]));
    const positions = xs.length
      ? xs.map((x, i) => positionAt(this.units(this.xOffset, x), this.units(this.yOffset, ys[i])))
      : undefined;
    this.ways.push({ id, tags, nodes, positions });
  }
}

/** Gives the ways, and hands the nodes to the listener. */
export function readBlock(bytes: Uint8Array, onNode: NodeListener | undefined): Way[] {
  return new BlockReader(new PbfReader(bytes), onNode).read();
}
