import { StreamParser } from '../geojson/parse-stream.js';
import { MAX_DEPTH } from '../input/limits.js';

/** JSON.parse for a cell, with integers beyond 2^53 as bigints, and under the limit on nesting. */
export function parseJSONText(text: string): unknown {
  const value: unknown = JSON.parse(text);
  if (typeof value === 'string' || (text.length < 2 * MAX_DEPTH && !/\d{16}/.test(text))) return value;
  const parser = new StreamParser('A cell of JSON');
  parser.write(`[${text}]`);
  return (parser.end()[0] as unknown[])[0];
}
