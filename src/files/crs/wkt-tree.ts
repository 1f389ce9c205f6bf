// Well-known text as a tree: KEYWORD["text", 1.5, word, KEYWORD[...]].

export class WktNode {
  readonly values: (string | number)[] = [];
  readonly children: WktNode[] = [];

  constructor(readonly keyword: string) {}

  get name(): string {
    return String(this.values[0] ?? 'unknown');
  }

  number(index: number): number {
    return Number(this.values[index]);
  }

  all(...keywords: string[]): WktNode[] {
    return this.children.filter(({ keyword }) => keywords.includes(keyword));
  }

  first(...keywords: string[]): WktNode | undefined {
    return this.all(...keywords)[0];
  }
}

/** Real definitions nest seven deep, and take a few thousand characters. */
const MAX_NESTING = 32;
const MAX_LENGTH = 100_000;

/** A nameless root with what stands at the top, as Esri puts a vertical system after the other. Undefined if invalid. */
export function parseWktTree(text: string): WktNode | undefined {
  if (text.length > MAX_LENGTH) return undefined;
  const open = [new WktNode('')];
  const token = /[\s,]*(?:"((?:[^"]|"")*)"|([\w.+:-]+)\s*([[(])?|([\])])|$)/y;
  for (let match = token.exec(text); match; match = token.exec(text)) {
    const [, quoted, word, opens, closes] = match;
    const node = open[open.length - 1];
    if (opens) {
      const child = new WktNode(word.toUpperCase());
      node.children.push(child);
      if (open.push(child) > MAX_NESTING) break;
    } else if (closes) {
      if (open.pop() && open.length === 0) break;
    } else if (quoted !== undefined) node.values.push(quoted.replaceAll('""', '"'));
    else if (word !== undefined) node.values.push(Number.isNaN(Number(word)) ? word : Number(word));
    else return open.length === 1 && node.children.length > 0 ? node : undefined;
  }
  return undefined;
}
