// Everything that the command says goes to standard error, so that standard output holds only the result.

import { writeSync } from 'node:fs';
import { FILE_FLAGS } from './flags/files.js';
import { MEANING_FLAGS } from './flags/meaning.js';
import { REPAIR_FLAGS } from './flags/repairs.js';
import { TILE_FLAGS } from './flags/tiles.js';

/** A run shorter than this shows no progress. */
const PATIENCE_MS = 1000;
const CLEAR_LINE = '\r\x1b[K';

const FLAG_NAMES = /`([a-z][A-Za-z]*)(?:: (?:'(\w+)'|(true|false)))?`/g;

function isFlag(flag: string): boolean {
  const declarations = Object.values({ ...FILE_FLAGS, ...MEANING_FLAGS, ...REPAIR_FLAGS, ...TILE_FLAGS });
  return declarations.some(([spelling]) => spelling.split(' ').includes(flag));
}

/** The library's messages name options as a program writes them. Here they are flags. */
function withFlags(message: string): string {
  return message.replace(FLAG_NAMES, (match, name: string, value?: string, setting?: string) => {
    const flag = `--${setting === 'false' ? 'no-' : ''}${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
    if (!isFlag(flag)) return match;
    return value ? `${flag} ${value}` : flag;
  });
}

/** Text from a file must not steer the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

export class Terminal {
  quiet = false;
  private showsProgress = false;

  progress(message: string): void {
    if (this.quiet || performance.now() < PATIENCE_MS || !process.stderr.isTTY) return;
    const line = `${printable(message)} (${Math.round(performance.now() / 1000)} s)`;
    this.write(`${CLEAR_LINE}${line.slice(0, (process.stderr.columns || 80) - 1)}`);
    this.showsProgress = true;
  }

  summarise(text: string): void {
    if (!this.quiet) this.say(text);
  }

  /** A warning may mean a misread file, so `--quiet` does not hide it. */
  warn(message: string): void {
    this.say(`netmend: warning: ${withFlags(message)}`);
  }

  fail(message: string): void {
    this.say(`netmend: ${withFlags(message)}`);
  }

  clear(): void {
    if (this.showsProgress) this.write(CLEAR_LINE);
    this.showsProgress = false;
  }

  private say(text: string): void {
    this.clear();
    this.write(`${printable(text)}\n`);
  }

  private write(text: string): void {
    try {
      writeSync(2, text);
    } catch {
      // With standard error closed there is nobody to tell.
    }
  }
}
