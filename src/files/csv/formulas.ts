// A spreadsheet runs a cell that starts with = + - or @, in quotes or not. An apostrophe in front keeps it text. Text
// that already looks guarded gets one more, so that taking one off always gives back what was written.

const FORMULA = /^'*(?:[\t\r]|[\s\0]*[=+\-@＝＋－＠])/;
/** OpenStreetMap's `oneway=-1` and `layer=-1` run nothing, and other programs must find them as they are. */
const HARMLESS = /^(?:-|[+-]\d+(?:[.,]\d+)?)$/;

const needsGuard = (text: string): boolean => FORMULA.test(text) && !HARMLESS.test(text);

export function guard(text: string): string {
  return needsGuard(text) ? `'${text}` : text;
}

export function unguard(text: string): string {
  return text[0] === "'" && needsGuard(text.slice(1)) ? text.slice(1) : text;
}
