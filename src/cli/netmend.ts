#!/usr/bin/env node
import { CommanderError } from 'commander';
import { createProgram } from './program.js';
import { Terminal } from './terminal.js';

const FAILURE = 2;

function describe(error: unknown): string {
  // By name, since the modules that are loaded from outside the bundle have a class of their own.
  if (error instanceof Error && error.name === 'NetmendError') return error.message;
  const cause = error instanceof Error ? (process.env.NETMEND_DEBUG ? error.stack : error.message) : error;
  return `Unexpected failure: ${cause}. Set NETMEND_DEBUG=1 to see where.`;
}

const terminal = new Terminal();
createProgram(terminal, process.argv[2])
  .parseAsync()
  .catch((error: unknown) => {
    // Commander has printed its own message, or the help that was asked for.
    if (!(error instanceof CommanderError)) terminal.fail(describe(error));
    process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : FAILURE;
  });
