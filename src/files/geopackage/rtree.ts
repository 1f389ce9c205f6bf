// A layer's spatial index. This build of SQLite lacks the R-tree module, so the three tables in which that keeps its
// nodes are filled here, and the virtual table is entered into the schema by hand.
//
// The tree is packed from the leaves up, sort-tile-recursive. A node is two bytes of depth (in the root only), two of
// count, and its cells: a 64-bit id and four floats, all big-endian. The root is node 1.

import type { Box } from '../../geometry/box.js';
import { type Database, identifier, withStatement } from './database.js';

const CELLS = 51;
const CELL_BYTES = 24;
const ROOT = 1;
/** Features are packed this many at a time, which bounds the memory. An index must fit the low bits of a sort key. */
const RUN = 2 ** 20;
const INDEX_RANGE = 2 ** 26;
/** More than the distance between two floats. */
const WIDENING = 2 ** -23;

function floatBelow(value: number): number {
  const float = Math.fround(value);
  return float <= value ? float : Math.fround(value - Math.abs(value) * WIDENING);
}

class Cells {
  readonly ids: (number | bigint)[] = [];
  /** West, east, south and north of each, which is the order in a node. */
  readonly edges: number[] = [];

  add(id: number | bigint, west: number, east: number, south: number, north: number): void {
    this.ids.push(id);
    this.edges.push(west, east, south, north);
  }

  /** Sorts indices by the cells' middles along x (0) or y (2). */
  private sort(order: Float64Array, axis: number): void {
    const middle = (i: number): number => this.edges[4 * i + axis] + this.edges[4 * i + axis + 1];
    let [low, high] = [Infinity, -Infinity];
    for (const i of order) [low, high] = [Math.min(low, middle(i)), Math.max(high, middle(i))];
    const scale = INDEX_RANGE / (high - low);
    for (let k = 0; k < order.length; k++) {
      order[k] += (Math.floor((middle(order[k]) - low) * scale) || 0) * INDEX_RANGE;
    }
    order.sort();
    for (let k = 0; k < order.length; k++) order[k] %= INDEX_RANGE;
  }

  /** The indices of the cells, in groups that lie close together. */
  *groups(): Generator<Float64Array> {
    const order = Float64Array.from(this.ids.keys());
    this.sort(order, 0);
    const strip = CELLS * Math.ceil(Math.sqrt(order.length / CELLS));
    for (let start = 0; start < order.length; start += strip) this.sort(order.subarray(start, start + strip), 2);
    for (let start = 0; start < order.length; start += CELLS) yield order.subarray(start, start + CELLS);
  }
}

export class SpatialIndex {
  private features = new Cells();
  private readonly leaves = new Cells();
  private lastNode = ROOT;

  constructor(
    private readonly database: Database,
    private readonly name: string,
  ) {
    database.exec(`
      CREATE TABLE ${this.table('rowid')}(rowid INTEGER PRIMARY KEY, nodeno);
      CREATE TABLE ${this.table('node')}(nodeno INTEGER PRIMARY KEY, data);
      CREATE TABLE ${this.table('parent')}(nodeno INTEGER PRIMARY KEY, parentnode)`);
  }

  private table(part: string): string {
    return identifier(`${this.name}_${part}`);
  }

  add(id: number | bigint, [west, south, east, north]: Box): void {
    this.features.add(id, floatBelow(west), -floatBelow(-east), floatBelow(south), -floatBelow(-north));
  }

  /** To be called between batches. */
  async relieve(): Promise<void> {
    if (this.features.ids.length < RUN) return;
    await this.pack(this.features, 0, this.leaves);
    this.features = new Cells();
  }

  /** Writes the cells of one level as nodes, and adds those to `above`. Without that, they are the root. */
  private async pack(cells: Cells, depth: number, above?: Cells): Promise<void> {
    const { ids, edges } = cells;
    const nodeOf = new Uint32Array(ids.length);
    await withStatement(this.database, `INSERT INTO ${this.table('node')} VALUES (?, ?)`, (insert) => {
      for (const group of above ? cells.groups() : [Float64Array.from(ids.keys())]) {
        const node = above ? ++this.lastNode : ROOT;
        const bytes = Buffer.alloc(4 + CELLS * CELL_BYTES);
        bytes.writeUInt16BE(above ? 0 : depth, 0);
        let at = bytes.writeUInt16BE(group.length, 2);
        const box: [number, number, number, number] = [Infinity, -Infinity, Infinity, -Infinity];
        for (const i of group) {
          nodeOf[i] = node;
          at = bytes.writeBigInt64BE(BigInt(ids[i]), at);
          for (let side = 0; side < 4; side++) {
            at = bytes.writeFloatBE(edges[4 * i + side], at);
            box[side] = (side % 2 === 0 ? Math.min : Math.max)(box[side], edges[4 * i + side]);
          }
        }
        insert([node, bytes]);
        above?.add(node, ...box);
      }
    });
    await withStatement(
      this.database,
      `INSERT INTO ${this.table(depth === 0 ? 'rowid' : 'parent')} VALUES (?, ?)`,
      (insert) => {
        for (let i = 0; i < ids.length; i++) insert([ids[i], nodeOf[i]]);
      },
    );
  }

  async finish(table: string, key: string, column: string): Promise<void> {
    let cells = this.features;
    let depth = 0;
    for (; cells.ids.length > CELLS || (depth === 0 && this.leaves.ids.length > 0); depth++) {
      const above = depth === 0 ? this.leaves : new Cells();
      await this.pack(cells, depth, above);
      cells = above;
    }
    await this.pack(cells, depth);
    this.addTriggers(...([table, key, column].map(identifier) as [string, string, string]));
    this.database.exec('PRAGMA writable_schema = ON');
    this.database.run("INSERT INTO sqlite_master VALUES ('table', ?, ?, 0, ?)", [
      this.name,
      this.name,
      `CREATE VIRTUAL TABLE ${identifier(this.name)} USING rtree(id, minx, maxx, miny, maxy)`,
    ]);
    this.database.exec('PRAGMA writable_schema = OFF');
  }

  /** Those that the standard asks for, which keep the index true when another program edits the layer. */
  private addTriggers(table: string, key: string, column: string): void {
    const index = identifier(this.name);
    const sides = ['MinX', 'MaxX', 'MinY', 'MaxY'].map((side) => `ST_${side}(NEW.${column})`);
    const enter = `INSERT OR REPLACE INTO ${index} VALUES (NEW.${key}, ${sides.join(', ')});`;
    const forget = `DELETE FROM ${index} WHERE id = OLD.${key};`;
    const filled = `(NEW.${column} NOT NULL AND NOT ST_IsEmpty(NEW.${column}))`;
    const empty = `(NEW.${column} IS NULL OR ST_IsEmpty(NEW.${column}))`;
    const triggers = {
      insert: ['INSERT', filled, enter],
      update1: [`UPDATE OF ${column}`, `OLD.${key} = NEW.${key} AND ${filled}`, enter],
      update2: [`UPDATE OF ${column}`, `OLD.${key} = NEW.${key} AND ${empty}`, forget],
      update3: ['UPDATE', `OLD.${key} != NEW.${key} AND ${filled}`, `${forget} ${enter}`],
      update4: [
        'UPDATE',
        `OLD.${key} != NEW.${key} AND ${empty}`,
        `DELETE FROM ${index} WHERE id IN (OLD.${key}, NEW.${key});`,
      ],
      delete: ['DELETE', `OLD.${column} NOT NULL`, forget],
    };
    for (const [suffix, [event, condition, action]] of Object.entries(triggers)) {
      this.database.exec(
        `CREATE TRIGGER ${this.table(suffix)} AFTER ${event} ON ${table} WHEN ${condition} BEGIN ${action} END`,
      );
    }
  }
}

export function dropSpatialIndex(database: Database, name: string): void {
  database.exec('PRAGMA writable_schema = ON');
  database.run("DELETE FROM sqlite_master WHERE type = 'table' AND rootpage = 0 AND name = ? COLLATE NOCASE", [name]);
  database.exec('PRAGMA writable_schema = RESET');
  for (const part of ['rowid', 'node', 'parent'])
    database.exec(`DROP TABLE IF EXISTS ${identifier(`${name}_${part}`)}`);
}
