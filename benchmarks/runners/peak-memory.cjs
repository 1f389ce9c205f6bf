// Preloaded into each measured Node process. A process that starts another adds a line for each.
process.on('exit', () =>
  require('node:fs').appendFileSync(process.env.PEAK_MEMORY_FILE, `${process.resourceUsage().maxRSS}\n`),
);
