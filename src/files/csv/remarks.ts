// Rows that people and programs put among the data: units under the header, totals, a count or a source at the end.
// As features they would turn columns of numbers into text. Only a row without a geometry can be one.

import type { Row } from './rows.js';

const TOTAL = /^(?:(?:grand |sub-?)?totals?|sum(?:me|ma)?|gesamt|totaal|totale|celkem|razem|итого|合計|合计)(?: ?:)?$/i;
const UNIT =
  /^(?:[-–%‰°\p{Sc}]|[[(].*[\])]|[cdkm]?m[23²³]?|(?:kilo)?met(?:er|re)s|ft|feet|in|mi|miles|ha|mph|l|s|min|h|d|yr?|years?|kg|t|bar|psi|k?Pa|k?[vV]|deg|°[CF]|USD|EUR|GBP|CHF)$/u;

/** Also one unit to another, as in km/h. */
const isUnit = (text: string): boolean => UNIT.test(text) || text.split('/').every((part) => UNIT.test(part));

export function isRemark({ cells }: Row, width: number, isFirst: boolean, isEnded: boolean): boolean {
  const texts = cells.filter(Boolean) as string[];
  // Without a line end, a lone cell is more likely a row that was cut off.
  if (cells.length === 1 && width > 1)
    return /^(?:```|#|\(\d+ rows?\)$)/.test(texts[0]) || (isEnded && width > 2 && /\p{L}.* /u.test(texts[0]));
  return TOTAL.test(texts[0]) || (isFirst && texts.every(isUnit));
}
