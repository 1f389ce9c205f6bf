// JSON.stringify, with bigints written digit for digit.

/** Drawn afresh in every run, so that no string of the user's can be taken for a number. */
const MARK = `${Math.random().toString(36)}${Math.random().toString(36)}:`;
const MARKED = new RegExp(`"${MARK}(-?[\\d.]+)"`, 'g');

function stringifyWithBigints(value: unknown): string {
  // A replacer would be called for every coordinate. This is called for bigints alone, and is gone before we return.
  const prototype = BigInt.prototype as { toJSON?: (this: bigint) => string };
  prototype.toJSON = function () {
    return MARK + this;
  };
  try {
    return unmarked(JSON.stringify(value));
  } finally {
    delete prototype.toJSON;
  }
}

/** Stands for a whole number that is to be written as 2.0. The text must then pass through `unmarked`. */
export function markedReal(value: number): string {
  return `${MARK}${value}.0`;
}

export function unmarked(text: string): string {
  return text.replace(MARKED, '$1');
}

/** Compact JSON. NaN and Infinity become null. Nothing is escaped for HTML. */
export function toJSONText(value: unknown): string {
  try {
    return JSON.stringify(value) ?? 'null';
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    return stringifyWithBigints(value);
  }
}
