import { dirname } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import type { AnyFeature, Batches } from '../batches.js';
import type { Writer } from '../format.js';
import { InputFile } from '../input/input-file.js';
import { admitSignals } from '../output/interrupts.js';
import { Scratch } from '../output/scratch.js';
import type { Target } from '../output/target.js';
import { packRare } from './rare-columns.js';
import { TableSurvey } from './table.js';

async function* records(batches: Batches, survey: TableSurvey): AsyncGenerator<Uint8Array> {
  for await (const batch of batches) {
    survey.add(batch);
    const bytes = serialize(batch);
    yield new Uint8Array(Uint32Array.of(bytes.length).buffer);
    yield bytes;
  }
}

function* replay(file: InputFile): Generator<AnyFeature[]> {
  for (let at = 0; at < file.size; ) {
    const [length] = new Uint32Array(file.read(at, 4).buffer);
    yield deserialize(file.read(at + 4, length));
    at += 4 + length;
  }
}

async function* interruptible(batches: Batches, rare?: Set<string>): AsyncGenerator<AnyFeature[]> {
  for await (const batch of batches) {
    yield rare?.size ? batch.map((feature) => packRare(feature, rare)) : batch;
    await admitSignals();
  }
}

/** Surveys the features and then writes them. Those that come only once wait in a temporary file meanwhile. */
export async function writeTable(
  writer: Writer,
  mostColumns: number,
  target: Target,
  { members, batches }: { members: Record<string, unknown>; batches: Batches | (() => Batches) },
  { layer, onWarning }: { layer?: string; onWarning?: (message: string) => void },
): Promise<void> {
  const survey = new TableSurvey();
  const warn = (message: string): void => onWarning?.(message);
  const write = (again: () => Batches): Promise<void> => {
    const { rare, ...found } = survey.finish(members, mostColumns, (message) => warn(`${target.name} ${message}`));
    return writer({ ...found, layer, warn, batches: () => interruptible(again(), rare) }, target);
  };
  if (typeof batches === 'function') {
    for await (const batch of interruptible(batches())) survey.add(batch);
    return write(batches);
  }
  // The output's own disk is the one that is known to have room for data of this size.
  const scratch = new Scratch(target.destination.kind === 'file' ? dirname(target.destination.path) : undefined);
  let file: InputFile | undefined;
  try {
    file = new InputFile(await scratch.save('features', records(batches, survey)), { warn, progress() {} });
    await write(() => replay(file as InputFile));
  } finally {
    file?.close();
    scratch.remove();
  }
}
