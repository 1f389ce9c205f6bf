// The line that tells how far a run in tiles is.

import type { Progress } from '../../tiles/index.js';
import { grouped } from '../summary.js';
import type { Terminal } from '../terminal.js';

/** A log gets a line this often, and a terminal has one line that changes. */
const LOG_MS = 10_000;

function spellTime(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

export function progressLine({ stage, unit, done, total, secondsLeft }: Progress): string {
  const count = total === undefined ? grouped(done) : `${grouped(done)} of ${grouped(total)}`;
  const left = secondsLeft ? `, ${spellTime(secondsLeft)} left` : '';
  return `${stage[0].toUpperCase()}${stage.slice(1)}: ${count} ${unit}${left}`;
}

export function showProgress(terminal: Terminal): (progress: Progress) => void {
  let logged = performance.now();
  return (progress) => {
    if (process.stderr.isTTY) terminal.progress(progressLine(progress));
    else if (performance.now() - logged >= LOG_MS) {
      logged = performance.now();
      terminal.summarise(progressLine(progress));
    }
  };
}
