import { type Counts, type DiagnoseOptions, diagnose } from '../../analysis/diagnose.js';
import type { Finding } from '../../analysis/finding.js';
import { toJSONText } from '../../files/geojson/serialize.js';
import { type Output, writeOutputs } from '../../files/output/write.js';
import { changesToGeoJSON } from '../../geojson/layers.js';
import type { Change } from '../../repairs/change.js';
import type { Job } from '../job.js';
import { checkRoomForCopy } from '../memory.js';
import { checkReportSize, layerOutput, reportOutput } from '../results.js';
import { grouped, meaningRows, row, spaceRow, spellAmount, unusedTags } from '../summary.js';
import { printable } from '../terminal.js';
import { settleTolerance, toleranceRows } from '../tolerance.js';

const EXAMPLES_OF_EACH_KIND = 3;
const FAULTS_FOUND = 1;

function example({ kind, at, sources, reason }: Finding): string {
  const features = `feature${sources.length > 1 ? 's' : ''} ${sources.slice(0, 5).join(', ')}${sources.length > 5 ? ', ...' : ''}`;
  return `  ${kind} at ${at.map((value) => Number(value.toPrecision(10)))}${sources.length > 0 ? ` (${features})` : ''}: ${reason}`;
}

/** Findings by kind: how many there are, and the first few. */
class Tally {
  readonly kinds = new Map<string, { count: number; examples: string[] }>();

  add(finding: Finding): void {
    const seen = this.kinds.get(finding.kind) ?? { count: 0, examples: [] };
    this.kinds.set(finding.kind, seen);
    if (seen.count++ < EXAMPLES_OF_EACH_KIND) seen.examples.push(example(finding));
  }

  rows(label: string): string[] {
    const counts = [...this.kinds]
      .sort((a, b) => b[1].count - a[1].count)
      .map(([kind, { count }]) => `${grouped(count)} ${kind}`);
    return [row(label, counts.join(', ') || 'none'), ...[...this.kinds.values()].flatMap(({ examples }) => examples)];
  }
}

/** It goes over the findings once, so they need not all be in memory. */
function checkSummary(job: Job, counts: Counts, findings: Iterable<Finding>): { text: string; hasFaults: boolean } {
  const [faults, remarks] = [new Tally(), new Tally()];
  for (const finding of findings) (finding.mendable ? faults : remarks).add(finding);
  const rows = [
    spaceRow(job.network),
    ...meaningRows(job.network.getAttributes()),
    ...toleranceRows(job),
    row('lines', `${grouped(counts.edges)}, with a length of ${spellAmount(counts.length)}`),
    row('nodes', `${grouped(counts.nodes)}, of which ${grouped(counts.deadEnds)} dead ends`),
    row('components', grouped(counts.components)),
    ...faults.rows('to mend'),
    ...remarks.rows('to look at'),
    ...unusedTags(job),
  ];
  return { text: rows.join('\n'), hasFaults: faults.kinds.size > 0 };
}

/** A diagnosis, in the forms in which it may be written. */
interface Checked {
  counts: Counts;
  findings: Iterable<Finding>;
  layer(path: string): Output;
  /** The text of these members, and of the findings after them. */
  json(members: object): Iterable<string>;
  report?: Output;
}

export async function deliverCheck(job: Job, { counts, findings, layer, json, report }: Checked): Promise<void> {
  const { network, flags, terminal } = job;
  const layerPaths = [flags.findings, flags.output].filter((path) => path !== undefined);
  const outputs = layerPaths.map((path) => layer(path)).concat(report ?? []);
  const { text: summary, hasFaults } = checkSummary(job, counts, findings);
  // The summary is the result, unless something else is asked for on standard output.
  const summaryIsResult = !flags.json && ![...layerPaths, flags.report].includes('-');
  if (flags.json) {
    const suggested = job.suggestion && { suggestion: job.suggestion };
    outputs.push({ path: '-', chunks: json({ space: network.getAttribute('space'), ...suggested, counts }) });
  }
  if (summaryIsResult && !flags.quiet) outputs.push({ path: '-', chunks: [`${printable(summary)}\n`] });
  terminal.clear();
  await writeOutputs(outputs);
  if (!summaryIsResult)
    terminal.summarise(flags.json ? [spaceRow(network), ...toleranceRows(job)].join('\n') : summary);
  if (hasFaults) process.exitCode = FAULTS_FOUND;
}

export async function runCheck(job: Job): Promise<void> {
  const { network, flags, terminal } = job;
  checkReportSize(job);
  checkRoomForCopy(network);
  await settleTolerance(job);
  terminal.progress('Checking');
  const { counts, findings } = diagnose(network, job.options as unknown as DiagnoseOptions);
  job.review({ changes: findings.filter(({ mendable }) => mendable) as Change[] });
  await deliverCheck(job, {
    counts,
    findings,
    layer: (path) => layerOutput(path, changesToGeoJSON(findings, network), job, 'findings'),
    json: (members) => [toJSONText({ ...members, findings }), '\n'],
    report: flags.report ? await reportOutput(job, { findings }) : undefined,
  });
}
