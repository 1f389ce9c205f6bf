import { Command } from 'commander';
import { quote } from '../support/errors.js';
import { COMMANDS, type CommandSpec } from './commands.js';
import { FILE_OPTIONS } from './flags/files.js';
import { type Flags, optionFor } from './flags/index.js';
import { READ_OPTIONS } from './flags/meaning.js';
import { TILE_OPTIONS, WORKER_OPTIONS } from './flags/tiles.js';
import { readInput } from './inputs.js';
import { startJob } from './job.js';
import { chooseRun } from './large/choose.js';
import { ranWithLargerHeap } from './large/larger-heap.js';
import { checkPaths } from './paths.js';
import { printable, type Terminal } from './terminal.js';

/** The build puts the package's version here. */
declare const NETMEND_VERSION: string;

function addCommand(program: Command, spec: CommandSpec, terminal: Terminal): void {
  const command = program
    .command(spec.name)
    .description(spec.summary)
    .argument('<input>', 'a file of lines, or - for standard input');
  const options = spec.options.map(optionFor);
  const tiled = spec.name === 'repair' || spec.name === 'check' ? spec.name : undefined;
  const others = [...READ_OPTIONS, ...spec.outputs, ...(tiled ? TILE_OPTIONS : []), ...FILE_OPTIONS].map(optionFor);
  for (const option of [...options, ...others]) command.addOption(option);
  command.exitOverride((error) => {
    const { oneway } = command.opts<Flags>();
    if (error.code === 'commander.missingArgument' && typeof oneway === 'string') {
      terminal.fail(`--oneway took ${quote(oneway)} as its property. If that is the input, put it before the flag.`);
    }
    throw error;
  });
  command.action(async (input: string, flags: Flags) => {
    checkPaths(spec.name, input, flags);
    if ((!tiled || flags.report !== undefined) && (await ranWithLargerHeap(input))) return;
    terminal.quiet = flags.quiet === true;
    const names = options.map((option) => option.attributeName());
    const choice = tiled
      ? await chooseRun(input, flags, terminal)
      : { document: await readInput(input, flags, terminal) };
    if ('document' in choice) await spec.run(await startJob(input, choice, flags, names, terminal));
    else if (tiled)
      await (await import('./large/run-tiles.js')).runTiles(tiled, { path: input, ...choice }, flags, names, terminal);
    terminal.clear();
  });
}

function addWorker(program: Command, terminal: Terminal): void {
  const command = program.command('worker').description('take the tiles of a repair or a check that has --queue');
  for (const name of [...WORKER_OPTIONS, 'quiet' as const]) command.addOption(optionFor(name));
  command.action(async (flags: Flags) => {
    terminal.quiet = flags.quiet === true;
    await (await import('./large/run-worker.js')).runWorker(flags, terminal);
  });
}

/** With the name of a command, only that one is set up, which makes the start faster. */
export function createProgram(terminal: Terminal, wanted?: string): Command {
  const program = new Command('netmend')
    .description('Turns messy lines into a network that can be analysed and routed.')
    .version(NETMEND_VERSION)
    .exitOverride()
    .configureOutput({ outputError: (text, write) => write(printable(text.replace(/^error:/, 'netmend:'))) })
    .addHelpText('after', '\nExample:\n  netmend repair streets.geojson -o mended.geojson --tolerance 1');
  const only = COMMANDS.find(({ name }) => name === wanted);
  for (const spec of only ? [only] : COMMANDS) addCommand(program, spec, terminal);
  if (!only) addWorker(program, terminal);
  return program;
}
