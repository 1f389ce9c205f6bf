// A geometry in a cell of text: WKT, WKB in hexadecimal, or GeoJSON.

import type { Geometry } from 'geojson';
import { NetmendError, quote } from '../../support/errors.js';
import type { GeometryNotes } from './notes.js';
import { readWkb } from './read-wkb.js';
import { looksLikeWkt, readWkt } from './read-wkt.js';

/** PostgreSQL writes bytes after \x, and SQL Server and MySQL after 0x. */
const HEX_PREFIX = /^(?:\\{1,2}x|0x)/i;
/** A byte order and a type, little-endian or big-endian. Too few ids and hashes look like this to matter. */
const HEX_START = /^(?:01[\da-f]{2}0[\da-f]00[\da-f]0|00[\da-f]0000[\da-f]{3})[\da-f]{8}/i;

export function looksLikeGeometry(text: string): boolean {
  if (text[0] === '{') return /"(?:coordinates|geometries)"\s*:/.test(text.slice(0, 300));
  return HEX_START.test(text.slice(0, 24).replace(HEX_PREFIX, '')) || looksLikeWkt(text);
}

function readHex(text: string, notes: GeometryNotes): Geometry {
  const digits = text.replace(HEX_PREFIX, '');
  const bytes = Buffer.from(digits, 'hex');
  if (2 * bytes.length !== digits.length) throw new NetmendError(`has ${quote(text)}, which is not hexadecimal WKB`);
  return readWkb(bytes, notes);
}

function readJSON(text: string): Geometry {
  try {
    return JSON.parse(text);
  } catch {
    throw new NetmendError('has a GeoJSON geometry that is cut off or damaged');
  }
}

/** An error's message is a clause to follow the feature's name. */
export function readGeometryText(text: string, notes: GeometryNotes): Geometry {
  if (text[0] === '0' || text[0] === '\\') return readHex(text, notes);
  return text[0] === '{' ? readJSON(text) : readWkt(text, notes);
}
