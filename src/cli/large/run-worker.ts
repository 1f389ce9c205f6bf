import { NetmendError } from '../../support/errors.js';
import type { Flags } from '../flags/index.js';
import type { Terminal } from '../terminal.js';

export async function runWorker({ queue, work, jobs }: Flags, terminal: Terminal): Promise<void> {
  if (queue === undefined) throw new NetmendError('A worker needs --queue, the URL of the Redis that the run uses.');
  const tiles = await import('../../tiles/index.js');
  const stop = new AbortController();
  const signals = ['SIGINT', 'SIGTERM'];
  // A second signal finds no listener, and ends the process at once.
  function finish(): void {
    for (const signal of signals) process.off(signal, finish);
    terminal.summarise('Stopping after the tasks in hand.');
    stop.abort();
  }
  for (const signal of signals) process.on(signal, finish);
  await tiles.runWorker({
    queue,
    work,
    jobs,
    signal: stop.signal,
    onProgress: (message) => terminal.summarise(message),
    onWarning: (message) => terminal.warn(message),
  });
}
