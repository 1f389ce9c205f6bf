// Reads what one call of JSON.parse cannot: a large file, a sequence, unusual numbers, or a text with a fault.

import { NetmendError } from '../../support/errors.js';
import { CHUNK_BYTES, type ReadEvents } from '../input/source.js';
import { StreamParser } from './parse-stream.js';
import { joinRecords } from './sequence.js';
import { NumberSettler } from './settle-numbers.js';

const PROGRESS_STEP = 4e6;

export async function readStream(texts: AsyncIterable<string>, name: string, events: ReadEvents): Promise<unknown> {
  const parser = new StreamParser(name);
  let total = 0;
  let reported = 0;
  for await (const text of texts) {
    for (let start = 0, end = 0; start < text.length; start = end) {
      end = Math.min(start + CHUNK_BYTES, text.length);
      parser.write(text.slice(start, end));
      total += end - start;
      if (total - reported < PROGRESS_STEP) continue;
      reported = total;
      events.progress(`Reading: ${Math.round(total / 1e6)} MB`);
    }
  }
  const records = parser.end();
  if (records.length === 0) throw new NetmendError(`${name} is empty.`);
  const settler = new NumberSettler();
  settler.settle(records, parser.sawLiterals);
  const warning = settler.warning();
  if (warning) events.warn(`${name} ${warning}`);
  return records.length === 1 ? records[0] : joinRecords(records, name);
}
