import { basename } from 'node:path';
import type { FeatureCollection } from 'geojson';
import { inBatches } from '../files/batches.js';
import type { Output } from '../files/output/write.js';
import { featureOutput, type WriteOptions } from '../files/write-features.js';
import { schemaOf } from '../geojson/schema.js';
import { NetmendError } from '../support/errors.js';
import type { ReportOptions } from '../view/index.js';
import type { Job } from './job.js';

/** A report holds every line in one page. Past this, a browser cannot open it. */
const MOST_LINES_IN_REPORT = 500_000;

/** For the lines. `--layer` names them where the input has no layers of its own. */
export function outputOptions(
  { flags, terminal }: Pick<Job, 'flags' | 'terminal'>,
  members: Record<string, unknown>,
): WriteOptions {
  return { layer: schemaOf(members).layer ?? flags.layer, onWarning: (message) => terminal.warn(message) };
}

/** `layer` is its name in a GeoPackage or a zip archive. */
export function layerOutput(
  path: string | undefined,
  { features, ...members }: FeatureCollection,
  job?: Job,
  layer?: string,
): Output {
  const onWarning = (message: string): void => job?.terminal.warn(message);
  return featureOutput(path, { members, batches: () => inBatches(features) }, { layer, onWarning });
}

export function checkReportSize({ network, flags }: Job): void {
  if (flags.report === undefined || network.size <= MOST_LINES_IN_REPORT) return;
  throw new NetmendError(
    `--report takes up to ${MOST_LINES_IN_REPORT} lines, and this network has ${network.size}. Write the changes or findings as a layer instead.`,
  );
}

export async function reportOutput(
  { input, network, flags, terminal, suggestion }: Job,
  options: ReportOptions,
): Promise<Output> {
  terminal.progress('Drawing the report');
  const { toReport } = await import('../view/index.js');
  const title = input === '-' ? 'Standard input' : basename(input);
  return { path: flags.report, chunks: [toReport(network, { ...options, suggestion, title })] };
}
