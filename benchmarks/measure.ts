import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const local = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

export const scratch = mkdtempSync(join(tmpdir(), 'netmend-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));
process.on('SIGINT', () => process.exit(130));

export interface Tool {
  name: string;
  /** The program and its arguments. */
  command(input: string, output: string): string[];
}

export interface Measurement {
  seconds: number;
  /** Peak resident memory, for Node processes. */
  megabytes: number | undefined;
  output: string;
  printed: string;
}

/** A run that is stopped after `mostSeconds` has taken infinitely long. */
export function measure(tool: Tool, input: string, mostSeconds?: number): Measurement {
  const output = join(scratch, `${tool.name.replace(/\W/g, '')}.geojson`);
  const memoryFile = join(scratch, 'memory');
  for (const stale of [output, memoryFile]) rmSync(stale, { force: true });
  const [program, ...args] = tool.command(input, output);
  const env = {
    ...process.env,
    PEAK_MEMORY_FILE: memoryFile,
    NODE_OPTIONS: `--require ${JSON.stringify(local('runners/peak-memory.cjs'))}`,
  };
  const start = performance.now();
  const { status, stdout, stderr, error } = spawnSync(program, args, {
    env,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    timeout: mostSeconds && 1000 * mostSeconds,
    killSignal: 'SIGKILL',
  });
  const seconds = (performance.now() - start) / 1000;
  if (mostSeconds && seconds >= mostSeconds) return { seconds: Infinity, megabytes: undefined, output, printed: '' };
  if (status !== 0) throw new Error(`${tool.name} failed on ${input}: ${error?.message ?? stderr.slice(-500)}`);
  const peaks = existsSync(memoryFile) ? readFileSync(memoryFile, 'utf8').trim().split('\n').map(Number) : undefined;
  return { seconds, megabytes: peaks && Math.round(peaks.reduce((a, b) => a + b) / 1024), output, printed: stdout };
}

/** The median run of each pair of tool and input. They take turns, so a slow spell of the machine hits all alike. */
export function race(entries: [Tool, string][], runs: number, mostSeconds?: number): Measurement[] {
  const rounds = Array.from({ length: runs }, () => entries.map(([tool, input]) => measure(tool, input, mostSeconds)));
  return entries.map(
    (_, i) => rounds.map((round) => round[i]).sort((a, b) => a.seconds - b.seconds || 0)[(runs - 1) >> 1],
  );
}
