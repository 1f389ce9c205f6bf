import { quote } from '../../support/errors.js';

const MOST_LISTED = 12;

/** For a warning. */
export function listNames(names: string[], spell: (name: string) => string = quote): string {
  const more = names.length > MOST_LISTED ? ` and ${names.length - MOST_LISTED} more` : '';
  return (
    names
      .slice(0, MOST_LISTED)
      .map((name) => spell(name))
      .join(', ') + more
  );
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/**
 * Names that differ also where case is ignored. `shape` gives what the format makes of a name with a suffix. Those that
 * need no change are served first.
 */
export function distinctNames(wanted: string[], shape: (name: string, suffix: string) => string): string[] {
  const taken = new Set<string>();
  const take = (name: string): boolean => !taken.has(name.toLowerCase()) && Boolean(taken.add(name.toLowerCase()));
  const unchanged = wanted.map((name) => shape(name, '') === name && take(name));
  return wanted.map((name, i) => {
    if (unchanged[i]) return name;
    for (let n = 0; ; n++) {
      const candidate = shape(name, n === 0 ? '' : `_${n}`);
      if (take(candidate)) return candidate;
    }
  });
}

/** A clause on the names that had to change, if any did. */
export function renamings(wanted: string[], given: string[]): string | undefined {
  const changed = wanted.flatMap((name, i) => (name === given[i] ? [] : `${quote(name)} is ${quote(given[i])}`));
  return changed.length > 0 ? listNames(changed, String) : undefined;
}
