// The columns in a CREATE TABLE statement, which is all that SQLite stores about a table.

export interface Declared {
  name: string;
  /** As it is written, such as `TEXT(20)`. */
  type: string;
  inKey: boolean;
}

const TOKEN = /--.*|\/\*[\s\S]*?\*\/|"(?:[^"]|"")*"|'(?:[^']|'')*'|`(?:[^`]|``)*`|\[[^\]]*\]|[\w$\u0080-\uffff]+|\S/g;
const TABLE_CONSTRAINT = /^(?:CONSTRAINT|PRIMARY|UNIQUE|CHECK|FOREIGN)$/i;
const COLUMN_CONSTRAINT = /^(?:CONSTRAINT|PRIMARY|UNIQUE|CHECK|NOT|NULL|DEFAULT|COLLATE|REFERENCES)$/i;
/** Generated columns, tables without a rowid and descending keys are stored in other ways. */
const UNUSUAL = /^(?:AS|WITHOUT|DESC|VIRTUAL)$/i;
const LONGEST_STATEMENT = 2 ** 20;

function unquoted(token: string): string {
  if (token[0] === '[') return token.slice(1, -1);
  return /^["'`]/.test(token) ? token.slice(1, -1).replaceAll(token[0] + token[0], token[0]) : token;
}

/** The tokens of each item between the statement's outer brackets. */
function itemsOf(tokens: string[]): string[][] | undefined {
  const items: string[][] = [];
  let depth = 0;
  for (const token of tokens) {
    if (token === ')') depth--;
    if (token === (depth === 0 ? '(' : depth === 1 && ',')) items.push([]);
    else if (depth > 0) items[items.length - 1].push(token);
    if (token === '(') depth++;
    if (depth < 0) return undefined;
  }
  return depth === 0 && items.length > 0 && items.every((item) => item.length > 0) ? items : undefined;
}

/** Undefined for anything but an ordinary table, which leaves it to SQLite. */
export function declaredColumns(sql: string): Declared[] | undefined {
  if (sql.length > LONGEST_STATEMENT || !/^CREATE TABLE\b/i.test(sql)) return undefined;
  const tokens = (sql.match(TOKEN) ?? []).filter((token) => !/^(?:--|\/\*)/.test(token));
  const items = tokens.some((token) => UNUSUAL.test(token)) ? undefined : itemsOf(tokens);
  const primaryIn = (item: string[]): number => item.findIndex((token) => /^PRIMARY$/i.test(token));
  const keyNames = (items ?? [])
    .filter((item) => TABLE_CONSTRAINT.test(item[0]) && primaryIn(item) >= 0)
    .flatMap((item) => item.slice(primaryIn(item) + 2, item.indexOf(')', primaryIn(item))))
    .map((token) => unquoted(token).toLowerCase());
  return items
    ?.filter(([first]) => !TABLE_CONSTRAINT.test(first))
    .map(([first, ...rest]) => {
      const end = rest.findIndex((token) => COLUMN_CONSTRAINT.test(token));
      const name = unquoted(first);
      const type = rest
        .slice(0, end < 0 ? undefined : end)
        .map(unquoted)
        .join('');
      return { name, type, inKey: primaryIn(rest) >= 0 || keyNames.includes(name.toLowerCase()) };
    });
}
