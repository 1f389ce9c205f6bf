// OpenStreetMap XML, as the API, Overpass, osmium and JOSM write it.

import { SaxesParser } from 'saxes';
import { put } from '../../properties/values.js';
import { NetmendError, quote } from '../../support/errors.js';
import type { Reader } from '../format.js';
import { decode } from '../input/decode.js';
import type { InputFile } from '../input/input-file.js';
import { MAX_DEPTH, MAX_TOKEN_LENGTH } from '../input/limits.js';
import {
  HISTORY_HINT,
  isOnEarth,
  MAX_WAY_NODES,
  type NodeListener,
  positionAt,
  UNITS_PER_DEGREE,
  type Way,
} from './elements.js';
import { layerOfWays } from './layer.js';

type Attributes = Record<string, string | undefined>;

const DECLARED_ENCODING = /^<\?xml[^>]*encoding\s*=\s*["'](?!utf-?(?:8|16))([\w-]+)/i;

const numberOf = (text: string | undefined): number => (text?.trim() ? Number(text) : NaN);
const unitsOf = (degrees: string | undefined): number => Math.round(numberOf(degrees) * UNITS_PER_DEGREE);

/** JOSM saves what its user has deleted, to upload that later. */
const isDeleted = ({ action, visible }: Attributes): boolean => action === 'delete' || visible === 'false';

class WayParser {
  private readonly parser = new SaxesParser();
  private ways: Way[] = [];
  private way: Way | undefined;
  private previous: Attributes = {};
  private depth = 0;
  private lastTagAt = 0;

  constructor(
    private readonly name: string,
    private readonly onNode: NodeListener | undefined,
  ) {
    this.parser.on('opentag', (tag) => this.open(tag.name, tag.attributes));
    this.parser.on('closetag', () => this.close());
    this.parser.on('error', ({ message }) => this.fail(message.replace(/^\d+:\d+: |\.$/g, '').slice(0, 100)));
  }

  private fail(cause: string): never {
    throw new NetmendError(`${this.name} is cut off or damaged at line ${this.parser.line}: ${cause}.`);
  }

  private id(text: string | undefined): number {
    const id = numberOf(text);
    return Number.isSafeInteger(id) ? id : this.fail(`${quote(text ?? '')} is no id`);
  }

  private open(name: string, attributes: Attributes): void {
    this.lastTagAt = this.parser.position;
    if (++this.depth > MAX_DEPTH) this.fail(`its elements nest more than ${MAX_DEPTH} deep`);
    if (this.depth === 3 && this.way) this.openInWay(this.way, name, attributes);
    else if (this.depth !== 2) return;
    else if (name === 'node') this.openNode(attributes);
    else if (name === 'way') this.openWay(attributes);
    else if (name === 'remark') this.parser.on('text', (text) => this.remark(text));
    else if (name === 'action') throw new NetmendError(`${this.name} lists changes to a map, not the map itself.`);
  }

  private openNode(attributes: Attributes): void {
    const { id, lon, lat } = attributes;
    // Overpass's `out ids` and `out tags` give nodes without a place.
    if (!this.onNode || isDeleted(attributes) || (lon === undefined && lat === undefined)) return;
    const x = unitsOf(lon);
    const y = unitsOf(lat);
    if (!isOnEarth(x, y)) this.fail(`node ${quote(id)} has no valid longitude and latitude`);
    this.onNode(this.id(id), x, y);
  }

  private openWay(attributes: Attributes): void {
    const { id, version } = attributes;
    if (id === this.previous.id && version && this.previous.version && version !== this.previous.version)
      throw new NetmendError(`${this.name} ${HISTORY_HINT}.`);
    this.previous = attributes;
    if (!isDeleted(attributes)) this.way = { id: this.id(id), tags: {}, nodes: [], positions: undefined };
  }

  private openInWay(way: Way, name: string, { ref, lon, lat, k, v }: Attributes): void {
    if (name === 'tag') {
      if (k === undefined || v === undefined) this.fail(`a tag of way ${way.id} lacks its key or value`);
      put(way.tags, k, v);
    } else if (name === 'nd') {
      if (way.nodes.length === MAX_WAY_NODES) this.fail(`way ${way.id} has more than ${MAX_WAY_NODES} nodes`);
      if (lon !== undefined) {
        way.positions ??= [];
        way.positions[way.nodes.length] = positionAt(unitsOf(lon), unitsOf(lat));
      }
      way.nodes.push(ref === undefined && lon !== undefined ? NaN : this.id(ref));
    } else if (name !== 'bounds' && name !== 'center') this.fail(`way ${way.id} holds the element ${quote(name)}`);
  }

  /** A query that ran out of time or memory gives valid XML with part of the answer, and a remark. */
  private remark(text: string): void {
    this.parser.off('text');
    if (!/error/i.test(text)) return;
    throw new NetmendError(`${this.name} is incomplete. Overpass says in it: ${quote(text.trim())}.`);
  }

  private close(): void {
    if (this.depth-- !== 2 || !this.way) return;
    this.ways.push(this.way);
    this.way = undefined;
  }

  /** The ways that this text completes. Null ends the file. */
  write(text: string | null): Way[] {
    this.parser.write(text);
    if (text !== null && this.parser.position - this.lastTagAt > MAX_TOKEN_LENGTH)
      this.fail('it goes on for 64 MiB without an element');
    const { ways } = this;
    this.ways = [];
    return ways;
  }
}

async function* scanXml(file: InputFile, encoding: string | undefined, onNode?: NodeListener): AsyncGenerator<Way[]> {
  const head = file.read(0, Math.min(file.size, 1024));
  const parser = new WayParser(file.name, onNode);
  // The second pass would only repeat the first one's warning.
  const events = onNode ? file : { warn() {}, progress() {} };
  const declared = DECLARED_ENCODING.exec(head.toString('latin1'))?.[1];
  let started = false;
  for await (const text of decode(file.chunks(), head, file.path, events, encoding ?? declared)) {
    // XML allows nothing before its declaration, but a pasted file often has an empty line there.
    yield parser.write(started ? text : text.trimStart());
    started = true;
  }
  yield parser.write(null);
}

export const readXml: Reader = async (file, options) =>
  layerOfWays((onNode) => scanXml(file, options.encoding, onNode), file, options);
