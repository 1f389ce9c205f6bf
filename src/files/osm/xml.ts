// OpenStreetMap XML, as the API, Overpass, osmium and JOSM write it.

import { put } from '../../properties/values.js';
import { NetmendError, quote } from '../../support/errors.js';
import type { Reader } from '../format.js';
import { decode } from '../input/decode.js';
import type { InputFile } from '../input/input-file.js';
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
import { XmlFault, type XmlListener, XmlScanner } from './xml-scanner.js';

/** Text is parsed in pieces this long, so that the ways in them die young. */
const PIECE_LENGTH = 2 ** 16;
const DECLARED_ENCODING = /^<\?xml[^>]*encoding\s*=\s*["'](?!utf-?(?:8|16))([\w-]+)/i;

const numberOf = (text: string | undefined): number => (text && text[0] !== ' ' ? Number(text) : NaN);
const unitsOf = (degrees: string | undefined): number => Math.round(numberOf(degrees) * UNITS_PER_DEGREE);

function idOf(text: string | undefined): number {
  const id = numberOf(text);
  if (!Number.isSafeInteger(id)) throw new XmlFault(`${quote(text ?? '')} is no id`);
  return id;
}

class MapListener implements XmlListener {
  readonly xml = new XmlScanner(this);
  private ways: Way[] = [];
  /** The child of the root that is open. */
  private element = '';
  private way: Way | undefined;
  private previous: { id?: number; version?: string } = {};

  constructor(
    private readonly name: string,
    private readonly onNode: NodeListener | undefined,
  ) {}

  open(name: string): void {
    const { depth } = this.xml;
    if (depth === 3 && this.way) this.openInWay(this.way, name);
    if (depth !== 2) return;
    this.element = name;
    if (name === 'node') this.openNode();
    else if (name === 'way') this.openWay();
    else if (name === 'action') throw new NetmendError(`${this.name} lists changes to a map, not the map itself.`);
  }

  close(): void {
    if (this.xml.depth !== 2) return;
    if (this.way) this.ways.push(this.way);
    this.way = undefined;
  }

  text(text: string): void {
    // Text among the elements of a map is what remains of a tag.
    if (this.xml.depth < 2 || this.element === 'way' || this.element === 'node')
      throw new XmlFault(`${quote(text)} is no element`);
    // A query that ran out of time or memory gives valid XML with part of the answer, and a remark.
    if (this.element === 'remark' && /error/i.test(text))
      throw new NetmendError(`${this.name} is incomplete. Overpass says in it: ${quote(text.trim())}.`);
  }

  /** The ways that were completed since the last call. */
  take(): Way[] {
    const { ways } = this;
    this.ways = [];
    return ways;
  }

  /** JOSM saves what its user has deleted, to upload that later. */
  private isDeleted(): boolean {
    return this.xml.attribute('action') === 'delete' || this.xml.attribute('visible') === 'false';
  }

  private openNode(): void {
    if (!this.onNode || this.isDeleted()) return;
    const id = idOf(this.xml.attribute('id'));
    const lon = this.xml.attribute('lon');
    const lat = this.xml.attribute('lat');
    // Overpass's `out ids` and `out tags` give nodes without a place.
    if (lon === undefined && lat === undefined) return;
    const x = unitsOf(lon);
    const y = unitsOf(lat);
    if (!isOnEarth(x, y)) throw new XmlFault(`node ${id} has no valid longitude and latitude`);
    this.onNode(id, x, y);
  }

  private openWay(): void {
    const id = idOf(this.xml.attribute('id'));
    const version = this.xml.attribute('version');
    if (id === this.previous.id && version && this.previous.version && version !== this.previous.version)
      throw new NetmendError(`${this.name} ${HISTORY_HINT}.`);
    this.previous = { id, version };
    if (!this.isDeleted()) this.way = { id, tags: {}, nodes: [], positions: undefined };
  }

  private openInWay(way: Way, name: string): void {
    const { xml } = this;
    if (name === 'tag') {
      const key = xml.attribute('k');
      const value = xml.attribute('v');
      if (key === undefined || value === undefined) throw new XmlFault(`a tag of way ${way.id} lacks its key or value`);
      put(way.tags, key, value);
    } else if (name === 'nd') {
      if (way.nodes.length === MAX_WAY_NODES) throw new XmlFault(`way ${way.id} has more than ${MAX_WAY_NODES} nodes`);
      const ref = xml.attribute('ref');
      const lon = xml.attribute('lon');
      if (lon !== undefined) {
        way.positions ??= [];
        way.positions[way.nodes.length] = positionAt(unitsOf(lon), unitsOf(xml.attribute('lat')));
      }
      way.nodes.push(ref === undefined && lon !== undefined ? NaN : idOf(ref));
    } else if (name !== 'bounds' && name !== 'center')
      throw new XmlFault(`way ${way.id} holds the element ${quote(name)}`);
  }
}

async function* scanXml(file: InputFile, encoding: string | undefined, onNode?: NodeListener): AsyncGenerator<Way[]> {
  const head = file.read(0, Math.min(file.size, 1024));
  const map = new MapListener(file.name, onNode);
  // The second pass would only repeat the first one's warning.
  const events = onNode ? file : { warn() {}, progress() {} };
  const declared = DECLARED_ENCODING.exec(head.toString('latin1'))?.[1];
  try {
    for await (const text of decode(file.chunks(), head, file.path, events, encoding ?? declared)) {
      for (let at = 0; at < text.length; ) {
        // Long markup takes ever longer pieces, as each is scanned from its start.
        const piece = text.slice(at, at + Math.max(PIECE_LENGTH, map.xml.pending));
        at += piece.length;
        map.xml.write(piece);
        yield map.take();
      }
    }
    map.xml.end();
  } catch (error) {
    if (!(error instanceof XmlFault)) throw error;
    throw new NetmendError(`${file.name} is cut off or damaged at line ${map.xml.line}: ${error.message}.`);
  }
}

export const readXml: Reader = async (file, options) =>
  layerOfWays((onNode) => scanXml(file, options.encoding, onNode), file, options);
