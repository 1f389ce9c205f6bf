// Cleaning up after a process that is interrupted or exits early.

const SIGNALS: NodeJS.Signals[] = ['SIGINT', 'SIGTERM', 'SIGHUP'];

const OURS = Symbol.for('netmend.cleanUp');

/** Lets a pending signal be handled. The first turn of the event loop may start after the phase that looks for them. */
export async function admitSignals(): Promise<void> {
  await new Promise(setImmediate);
  await new Promise(setImmediate);
}

/** Returns a function that runs `cleanUp` once. A signal or the end of the process calls it too. */
export function guarded(cleanUp: () => void): () => void {
  let done = false;
  function finish(): void {
    if (done) return;
    done = true;
    for (const signal of SIGNALS) process.off(signal, interrupt);
    process.off('exit', finish);
    cleanUp();
  }
  function interrupt(signal: NodeJS.Signals): void {
    // A program that handles the signal itself decides whether to go on. If it exits, that cleans up.
    if (process.listeners(signal).some((listener) => !(OURS in listener))) return;
    finish();
    // Ending by the signal itself tells a shell script to stop too.
    if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
  }
  Object.assign(interrupt, { [OURS]: true });
  for (const signal of SIGNALS) process.on(signal, interrupt);
  process.on('exit', finish);
  return finish;
}
