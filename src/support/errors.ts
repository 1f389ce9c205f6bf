/** Bad input or a bad option. The message names the cause; option names in it stand in backticks. */
export class NetmendError extends Error {
  override name = 'NetmendError';

  /** The command line's bundle and the modules that it loads each have a copy of this class. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return value instanceof Error && value.name === 'NetmendError';
  }
}

export const spellBigInt = (_name: string, value: unknown): unknown => (typeof value === 'bigint' ? `${value}` : value);

/** A value as it reads in a message: quoted, and cut short when long. */
export function quote(value: unknown): string {
  if (typeof value === 'function') return 'a function';
  let text: string;
  try {
    text =
      (typeof value === 'object' || typeof value === 'string' ? JSON.stringify(value, spellBigInt) : null) ??
      String(value);
  } catch {
    text = 'an object';
  }
  return text.length > 60 ? `${text.slice(0, 57)}...` : text;
}

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + Number(a[i] !== b[j])));
    row = next;
  }
  return row[b.length];
}

/** The sentence ` Did you mean "x"?` for the known name that is closest to a misspelt one, or nothing. */
export function suggest(name: string, known: Iterable<string>): string {
  let closest: string | undefined;
  let bound = Math.max(2, Math.floor(name.length / 3)) + 1;
  for (const candidate of known) {
    if (Math.abs(candidate.length - name.length) >= bound) continue;
    const distance = editDistance(name.toLowerCase(), candidate.toLowerCase());
    if (distance < bound) [closest, bound] = [candidate, distance];
  }
  return closest === undefined ? '' : ` Did you mean ${quote(closest)}?`;
}
