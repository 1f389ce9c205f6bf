// JSON.parse for a text with literals that it cannot take (see scan.ts). Each goes through as a marked string.

import type { Span } from './scan.js';

/** Drawn afresh in every run, so that no string in a file can be taken for a number. */
const MARK = `${Math.random().toString(36)}${Math.random().toString(36)}:`;

export function literalValue(literal: string): number | bigint {
  const number = Number(literal);
  return Number.isSafeInteger(number) || /[NI]/.test(literal) ? number : BigInt(literal);
}

/** Puts the numbers in place of their marked strings, and counts them. */
function restore(container: Record<string, unknown>): number {
  let count = 0;
  const keys: Iterable<string | number> = Array.isArray(container) ? container.keys() : Object.keys(container);
  for (const key of keys) {
    const value = container[key];
    if (typeof value === 'object' && value !== null) count += restore(value as Record<string, unknown>);
    else if (typeof value === 'string' && value.startsWith(MARK)) {
      // Safe for `__proto__` too: JSON.parse made it an own property, which hides the setter.
      container[key] = literalValue(value.slice(MARK.length));
      count++;
    }
  }
  return count;
}

/** The value of a block of `text` with the given literals in it, or undefined if it is not valid. */
export function parseBlock(text: string, block: Span, literals: Span[]): unknown {
  let marked = '';
  let from = block.start;
  for (const { start, end } of literals) {
    marked += `${text.slice(from, start)}"${MARK}${text.slice(start, end)}"`;
    from = end;
  }
  let value: Record<string, unknown>;
  try {
    value = JSON.parse(marked + text.slice(from, block.end));
  } catch {
    return undefined;
  }
  // A mark that is not found again stood where a key belongs.
  return literals.length === 0 || restore(value) === literals.length ? value : undefined;
}
