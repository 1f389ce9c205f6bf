// Numbers as programs and spreadsheets spell them: 1234.5 and 1,234.5 with a decimal point, 1234,5 and 1.234,5 with a
// decimal comma. Digits after a leading zero or plus sign are a code or a telephone number, and so is 12E3.

export type Mark = '.' | ',';

const ZERO = '0'.charCodeAt(0);
const spelling = (mark: string, groups: string): RegExp =>
  new RegExp(
    `^[-−]?(?:(?:0|[1-9]\\d*|[1-9]\\d{0,2}([${groups} '’\\xa0\\u202f])\\d{3}(?:\\1\\d{3})*)(?:[${mark}]\\d+)?|[${mark}]\\d+)(?:[eE](?:[-+]|(?<=[${mark}]\\d+.))\\d{1,3})?$`,
  );
const SPELLINGS: Record<Mark, RegExp> = { '.': spelling('.', ','), ',': spelling(',', '.') };
const INT64 = 2n ** 63n;

/** The commonest cell, read the quickest way: up to 15 digits, with no sign or leading zero. Anything else gives -1. */
export function plainInteger(text: string): number {
  const { length } = text;
  if (length === 0 || length > 15 || (length > 1 && text.charCodeAt(0) === ZERO)) return -1;
  let value = 0;
  for (let at = 0; at < length; at++) {
    const digit = text.charCodeAt(at) - ZERO;
    if (digit < 0 || digit > 9) return -1;
    value = value * 10 + digit;
  }
  return value;
}

/** As JavaScript spells it, or undefined if it is no number with this decimal mark. */
export function respell(text: string, mark: Mark): string | undefined {
  const match = SPELLINGS[mark].exec(text);
  // East Asian keyboards type digits in full width.
  if (!match) return /^[０-９－．，]+$/.test(text) ? respell(text.normalize('NFKC'), mark) : undefined;
  const bare = match[1] ? text.replaceAll(match[1], '') : text;
  return (mark === ',' ? bare.replace(',', '.') : bare).replace('−', '-');
}

/** As a spreadsheet shows a number: $12, 12 €, 12%, and for a negative one (12) or 12-. */
export function isFormatted(text: string): boolean {
  return /^(?:-?\p{Sc} ?-?\d[\d., ]*|-?\d[\d., \xa0]*[\p{Sc}%-]|\(\p{Sc}?\d[\d., ]*\))$/u.test(text);
}

/** A number, a bigint where a number would round, or undefined for more than 64 bits. */
export function integerOf(digits: string): number | bigint | undefined {
  const number = Number(digits);
  if (Number.isSafeInteger(number)) return number;
  if (!/^-?\d{1,19}$/.test(digits)) return undefined;
  const integer = BigInt(digits);
  return integer >= -INT64 && integer < INT64 ? integer : undefined;
}
