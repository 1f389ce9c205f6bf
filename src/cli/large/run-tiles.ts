// `repair` and `check` in tiles. They say what they would say of the whole.

import type { DiagnoseOptions } from '../../analysis/diagnose.js';
import type { Finding } from '../../analysis/finding.js';
import { toJSONText } from '../../files/geojson/serialize.js';
import type { FeatureStream } from '../../files/input/feature-stream.js';
import { writeOutputs } from '../../files/output/write.js';
import type { TiledInput } from '../../tiles/input.js';
import type { Flags } from '../flags/index.js';
import { inputOptions } from '../inputs.js';
import { checkNetwork, type Job, jobFor, warnOfMissed } from '../job.js';
import { readOptionsOf } from '../meaning.js';
import { repairSummary } from '../summary.js';
import type { Terminal } from '../terminal.js';
import { toleranceRows, withSuggestion } from '../tolerance.js';
import { showProgress } from './progress.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const TEXT_LENGTH = 2 ** 16;

async function repairInTiles(input: TiledInput, job: Job): Promise<void> {
  const { TiledRepair } = await import('../../tiles/results/repair.js');
  const { flags, terminal } = job;
  const repair = await TiledRepair.of(input, job.options as unknown as DiagnoseOptions, flags);
  warnOfMissed(repair.missed, terminal);
  for (const message of repair.warnings) terminal.warn(message);
  await writeOutputs(repair.outputs());
  terminal.summarise([...toleranceRows(job), repairSummary(job, repair.tally)].join('\n'));
}

/** The text of an object whose last member is `findings`. */
function* withFindings(members: object, findings: Iterable<Finding>): Generator<string> {
  let text = toJSONText({ ...members, findings: [] }).slice(0, -2);
  let separator = '';
  for (const finding of findings) {
    text += separator + toJSONText(finding);
    separator = ',';
    if (text.length < TEXT_LENGTH) continue;
    yield text;
    text = '';
  }
  yield `${text}]}\n`;
}

async function checkInTiles(input: TiledInput, job: Job): Promise<void> {
  const { diagnoseInTiles } = await import('../../tiles/results/diagnosis.js');
  const { deliverCheck } = await import('../runs/run-check.js');
  const { counts, findings, output, missed, warnings } = await diagnoseInTiles(input, job.options as never);
  warnOfMissed(missed, job.terminal);
  for (const message of warnings) job.terminal.warn(message);
  await deliverCheck(job, {
    counts,
    findings: findings(),
    layer: output,
    json: (members) => withFindings(members, findings()),
  });
}

/** Returns a function that takes the message back. */
function explainInterrupts({ work }: Flags, terminal: Terminal): () => void {
  const stop = (): void => {
    for (const signal of SIGNALS) process.off(signal, interrupt);
  };
  function interrupt(signal: NodeJS.Signals): void {
    stop();
    const next = work === undefined ? 'With --work, a stopped run can resume.' : 'Run the same command to resume.';
    terminal.fail(`Interrupted. No file was replaced. ${next}`);
    // Those who clean up do so now that this listener is gone, and the signal then ends the process.
    process.kill(process.pid, signal);
  }
  for (const signal of SIGNALS) process.on(signal, interrupt);
  return stop;
}

export async function runTiles(
  command: 'repair' | 'check',
  source: { path: string; stream: FeatureStream | undefined },
  flags: Flags,
  optionNames: string[],
  terminal: Terminal,
): Promise<void> {
  const { withTiles } = await import('../../tiles/input.js');
  const { onWarning, onProgress: _, ...options } = inputOptions(flags, terminal);
  const { tileLines, jobs, work, queue, patience } = flags;
  const show = showProgress(terminal);
  // A progress line would get among the lines of a result that goes to the terminal.
  const isShown = (stage: string): boolean =>
    stage !== 'writing' || !process.stdout.isTTY || (flags.output ?? '-') !== '-';
  const stop = explainInterrupts(flags, terminal);
  await withTiles(
    { ...source, options, reading: readOptionsOf(flags) },
    {
      tileLines,
      jobs,
      work,
      queue,
      patience,
      onWarning,
      onProgress: (now) => (isShown(now.stage) ? show(now) : terminal.clear()),
    },
    async (input) => {
      checkNetwork(source.path, input.example, flags, input.whole.warnings, terminal);
      const job = await jobFor(source.path, input.example, flags, optionNames, terminal);
      if (job.options.tolerance === 'auto') {
        job.suggestion = await input.suggestTolerance();
        job.options = withSuggestion(job.options, job.suggestion);
      }
      await (command === 'repair' ? repairInTiles : checkInTiles)(input, job);
    },
  ).finally(stop);
}
