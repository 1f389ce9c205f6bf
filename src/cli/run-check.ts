import { type DiagnoseOptions, type Diagnosis, diagnose } from '../analysis/diagnose.js';
import type { Finding } from '../analysis/finding.js';
import { toJSONText } from '../files/geojson/serialize.js';
import { type Output, writeOutputs } from '../files/output/write.js';
import { changesToGeoJSON } from '../geojson/layers.js';
import type { Job } from './job.js';
import { checkRoomForCopy } from './memory.js';
import { checkReportSize, layerOutput, reportOutput } from './results.js';
import { countByKind, grouped, row, spaceRow, spellAmount, unusedTags } from './summary.js';
import { printable } from './terminal.js';

const EXAMPLES_OF_EACH_KIND = 3;
const FAULTS_FOUND = 1;

function examples(findings: Finding[]): string[] {
  const shown = new Map<string, string[]>();
  for (const { kind, at, sources, reason } of findings) {
    const lines = shown.get(kind) ?? [];
    if (lines.length === EXAMPLES_OF_EACH_KIND) continue;
    const features = `feature${sources.length > 1 ? 's' : ''} ${sources.slice(0, 5).join(', ')}${sources.length > 5 ? ', ...' : ''}`;
    shown.set(kind, [
      ...lines,
      `  ${kind} at ${at.map((value) => Number(value.toPrecision(10)))} (${features}): ${reason}`,
    ]);
  }
  return [...shown.values()].flat();
}

function checkSummary(job: Job, { counts, findings }: Diagnosis): string {
  const faults = findings.filter(({ mendable }) => mendable);
  const remarks = findings.filter(({ mendable }) => !mendable);
  return [
    spaceRow(job.network),
    row('lines', `${grouped(counts.edges)}, with a length of ${spellAmount(counts.length)}`),
    row('nodes', `${grouped(counts.nodes)}, of which ${grouped(counts.deadEnds)} dead ends`),
    row('components', grouped(counts.components)),
    row('to mend', countByKind(faults)),
    ...examples(faults),
    row('to look at', countByKind(remarks)),
    ...examples(remarks),
    ...unusedTags(job),
  ].join('\n');
}

export async function runCheck(job: Job): Promise<void> {
  const { network, flags, terminal } = job;
  checkReportSize(job);
  checkRoomForCopy(network);
  terminal.progress('Checking');
  const diagnosis = diagnose(network, job.options as unknown as DiagnoseOptions);
  const layerPaths = [flags.findings, flags.output].filter((path) => path !== undefined);
  const outputs: Output[] = layerPaths.map((path) => layerOutput(path, changesToGeoJSON(diagnosis.findings, network)));
  if (flags.report) outputs.push(await reportOutput(job, { findings: diagnosis.findings }));
  const summary = checkSummary(job, diagnosis);
  // The summary is the result, unless something else is asked for on standard output.
  const summaryIsResult = !flags.json && ![...layerPaths, flags.report].includes('-');
  if (flags.json)
    outputs.push({ path: '-', chunks: [toJSONText({ space: network.getAttribute('space'), ...diagnosis }), '\n'] });
  if (summaryIsResult && !flags.quiet) outputs.push({ path: '-', chunks: [`${printable(summary)}\n`] });
  terminal.clear();
  await writeOutputs(outputs);
  if (!summaryIsResult) terminal.summarise(flags.json ? spaceRow(network) : summary);
  if (diagnosis.findings.some(({ mendable }) => mendable)) process.exitCode = FAULTS_FOUND;
}
