import { Command } from 'commander';
import { quote } from '../support/errors.js';
import { COMMANDS, type CommandSpec } from './commands.js';
import { FILE_OPTIONS } from './flags/files.js';
import { type Flags, optionFor } from './flags/index.js';
import { READ_OPTIONS } from './flags/meaning.js';
import { startJob } from './job.js';
import { rerunWithLargerHeap } from './memory.js';
import { bytesIn, checkPaths } from './paths.js';
import { printable, type Terminal } from './terminal.js';

/** The build puts the package's version here. */
declare const NETMEND_VERSION: string;

function addCommand(program: Command, spec: CommandSpec, terminal: Terminal): void {
  const command = program
    .command(spec.name)
    .description(spec.summary)
    .argument('<input>', 'a GeoJSON file, or - for standard input');
  const options = spec.options.map(optionFor);
  const others = [...READ_OPTIONS, ...spec.outputs, ...FILE_OPTIONS].map(optionFor);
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
    const bytes = bytesIn(input);
    if (await rerunWithLargerHeap(bytes)) return;
    terminal.quiet = flags.quiet === true;
    await spec.run(
      await startJob(
        input,
        flags,
        options.map((option) => option.attributeName()),
        terminal,
      ),
    );
    terminal.clear();
  });
}

export function createProgram(terminal: Terminal): Command {
  const program = new Command('netmend')
    .description('Turns messy GeoJSON lines into a network that can be analysed and routed.')
    .version(NETMEND_VERSION)
    .exitOverride()
    .configureOutput({ outputError: (text, write) => write(printable(text.replace(/^error:/, 'netmend:'))) })
    .addHelpText('after', '\nExample:\n  netmend repair streets.geojson -o mended.geojson --tolerance 1');
  for (const spec of COMMANDS) addCommand(program, spec, terminal);
  return program;
}
