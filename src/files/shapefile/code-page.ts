// The encoding of a .dbf: the one that is asked for, or else that of the .cpg, or else that of the language byte. With
// none of them, text is UTF-8 where it can be and Windows-1252 otherwise, and a warning shows what came of it.

import { isUtf8 } from 'node:buffer';
import { NetmendError, quote } from '../../support/errors.js';
import type { InputFile } from '../input/input-file.js';

/** dBase's language bytes, by code page. 0 and 87 are missing, as they stand for whatever the writer's computer used. */
const LANGUAGES: Record<string, number[]> = {
  437: [1, 9, 11, 13, 15, 17, 21, 24, 25, 27],
  737: [106, 134],
  850: [2, 10, 14, 16, 18, 20, 22, 26, 29, 37, 55],
  852: [31, 34, 35, 64, 100, 135],
  857: [107, 136],
  860: [36],
  861: [103],
  863: [28, 108],
  865: [8, 23, 102],
  866: [38, 101],
  874: [80, 124],
  932: [19, 123],
  936: [77, 122],
  949: [78, 121],
  950: [79, 120],
  1250: [200],
  1251: [201],
  1252: [3, 88, 89],
  1253: [203],
  1254: [202],
  1255: [125],
  1256: [126],
  1257: [204],
  10000: [4],
  10007: [150],
  10029: [151],
};

type Decode = (bytes: Buffer) => string;

/** A writer that cuts text to a field's width may cut a character. */
function asUtf8(bytes: Buffer, isFull: boolean): string | undefined {
  if (isUtf8(bytes)) return bytes.toString();
  const cut = isFull ? bytes.findLastIndex((byte) => byte >= 0xc2) : -1;
  const whole = cut > 0 && bytes.length - cut < 4 ? bytes.subarray(0, cut) : undefined;
  return whole && isUtf8(whole) ? whole.toString() : undefined;
}

export class CodePage {
  private sample: string | undefined;
  private sawUtf8 = false;

  /** `name` is undefined where it must be guessed. `decode` reads what is not UTF-8. */
  private constructor(
    readonly name: string | undefined,
    private readonly decode: Decode,
    private readonly file: InputFile,
    private readonly asked: boolean,
  ) {}

  static async of(file: InputFile, language: number, asked: string | undefined): Promise<CodePage> {
    const { checkedEncoding, decoderOf, encodingOf } = await import('../input/encodings.js');
    const label = asked === undefined ? file.sideFile('cpg')?.toString().trim() : undefined;
    const labelled = label ? encodingOf(label) : undefined;
    if (label && !labelled) file.warn(`${file.name} has a .cpg that names no known encoding: ${quote(label)}.`);
    const page = Object.keys(LANGUAGES).find((each) => LANGUAGES[each].includes(language));
    const name = asked === undefined ? (labelled ?? (page && encodingOf(page))) : checkedEncoding(asked);
    return new CodePage(
      name,
      decoderOf(name === undefined || name === 'utf-8' ? 'cp1252' : name),
      file,
      asked !== undefined,
    );
  }

  /** For text that is not all ASCII. `isFull` says that it fills its field. */
  read(bytes: Buffer, isFull: boolean): string {
    const unicode = this.name === undefined || this.name === 'utf-8';
    const utf8 = unicode ? asUtf8(bytes, isFull && (this.name !== undefined || this.sawUtf8)) : undefined;
    this.sawUtf8 ||= utf8 !== undefined;
    if (utf8 !== undefined) return utf8;
    const text = this.decode(bytes);
    // The second half of a character may be cut off here too.
    const whole = isFull && !unicode ? text.replace(/\ufffd$/, '') : text;
    if (!unicode && !whole.includes('\ufffd')) return whole;
    if (this.asked) throw new NetmendError(`has text that is not ${this.name}. Give another \`encoding\``);
    this.sample ??= text;
    return text;
  }

  warn(): void {
    if (this.sample === undefined) return;
    const said = this.name ? `says that it is ${this.name}, but is not` : 'does not say its encoding, and is not UTF-8';
    const read = this.name === undefined || this.name === 'utf-8' ? 'It was read as Windows-1252, giving' : 'That gave';
    this.file.warn(
      `${this.file.name} ${said}. ${read} text such as ${quote(this.sample)}. If that looks wrong, name its encoding with \`encoding\`.`,
    );
  }
}
