import { isAscii, isUtf8 } from 'node:buffer';
import { TextDecoder } from 'node:util';
import { quote } from '../../core/describe.js';
import { ambiguous, badFile, option, placed, type Place } from './faults.js';

const ENCODING = option('encoding', '--encoding NAME');

/** The characters of the bytes 80 to 9F. Node 20's own decoder reads them as Latin-1. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** Bytes that Windows-1252 lacks, a run that only another script has, or a letter in UTF-8. */
const NOT_1252 = /[\x81\x8d\x8f\x90\x9d]|[\xc0-\xff]{4}|[\x80-\xff]{5}|\xc3[\x80-\xbf]|\xe2\x80/;

/** The standard name of an encoding, or `undefined` if Node does not know it. */
export function encodingNamed(label: string): string | undefined {
  try {
    return new TextDecoder(label.replace(/^cp-?932$/i, 'sjis').replace(/^cp-?949$/i, 'euc-kr'))
      .encoding;
  } catch {
    return undefined;
  }
}

/** Decodes a file. Its byte-order mark counts first, then `encoding`, then what XML declares. */
export async function* decode(
  bytes: AsyncIterable<Buffer>,
  file: string,
  encoding: string | undefined,
  warn: (message: string) => void,
): AsyncGenerator<string> {
  let decoder: Decoder | undefined;
  for await (const chunk of bytes) {
    decoder ??= new Decoder(file, marked(chunk) ?? encoding ?? implied(chunk, file), warn);
    yield decoder.read(chunk, false);
  }
  if (decoder) yield decoder.read(Buffer.alloc(0), true);
}

function marked(head: Buffer): string | undefined {
  const mark = head.toString('hex', 0, 3);
  if (mark === 'efbbbf') return 'utf-8';
  if (mark.startsWith('fffe')) return 'utf-16le';
  return mark.startsWith('feff') ? 'utf-16be' : undefined;
}

function implied(head: Buffer, file: string): string | undefined {
  const text = head.toString('latin1', 0, 256);
  if (/^[^\0]\0[^\0]\0/.test(text)) return 'utf-16le';
  if (/^\0[^\0]\0[^\0]/.test(text)) return 'utf-16be';
  const declared = /^\s*<\?xml[^>]*\sencoding\s*=\s*["']([^"']*)/.exec(text)?.[1];
  // A declaration that could be read as single bytes is not in UTF-16, whatever it says.
  if (declared === undefined || /^utf-?(8|16)/i.test(declared)) return undefined;
  const known = encodingNamed(declared);
  if (known !== undefined) return known;
  throw badFile({ file, line: 1 }, `The encoding ${quote(declared)} is unknown. Set ${ENCODING}.`);
}

/** With no encoding, it decides at the first byte past ASCII, however late that comes. */
class Decoder {
  #encoding: string | undefined;
  readonly #guessing: boolean;
  readonly #file: string;
  readonly #warn: (message: string) => void;
  #other: TextDecoder | undefined;
  /** The start of a UTF-8 character that the last chunk cut. */
  #held: Buffer = Buffer.alloc(0);
  #lines = 0;
  #last = '';

  constructor(file: string, encoding: string | undefined, warn: (message: string) => void) {
    this.#file = file;
    this.#encoding = encoding;
    this.#guessing = encoding === undefined;
    this.#warn = warn;
  }

  read(chunk: Buffer, last: boolean): string {
    let text = this.#decode(chunk, last);
    if (this.#last === '' && text.startsWith('\uFEFF')) text = text.slice(1);
    this.#lines += this.#breaksIn(text);
    this.#last = text.slice(-1) || this.#last;
    return text;
  }

  #decode(chunk: Buffer, last: boolean): string {
    const encoding = this.#encoding;
    if (encoding === 'windows-1252') return this.#windows1252(chunk);
    if (encoding !== undefined && encoding !== 'utf-8') return this.#named(encoding, chunk, last);
    const all = this.#held.length === 0 ? chunk : Buffer.concat([this.#held, chunk]);
    const whole = all.subarray(0, last ? all.length : endOfWhole(all));
    this.#held = all.subarray(whole.length);
    if (isAscii(whole)) return whole.toString('latin1');
    if (isUtf8(whole)) {
      this.#encoding = 'utf-8';
      return whole.toString();
    }
    const text = whole.toString();
    const before = text.slice(0, text.indexOf('\uFFFD'));
    const place = this.#after(before);
    if (encoding !== undefined || /[^\0-\x7f]/.test(before)) {
      const reason = 'This line is not valid UTF-8, as the text before it is.';
      throw badFile(place, `${reason} Mend the line, or set ${ENCODING}.`);
    }
    this.#encoding = 'windows-1252';
    const reason = 'This is not UTF-8, so the file was read as Windows-1252.';
    this.#warn(placed(place, `${reason} If it is in another encoding, set ${ENCODING}.`));
    return this.#windows1252(all);
  }

  #windows1252(chunk: Buffer): string {
    const text = chunk.toString('latin1');
    const odd = this.#guessing ? NOT_1252.exec(text) : null;
    if (odd) {
      const reason = 'The file is not valid UTF-8, and this line does not look like Windows-1252.';
      const examples = 'windows-1252, windows-1251, gbk, shift_jis or euc-kr';
      const place = this.#after(text.slice(0, odd.index));
      throw ambiguous(place, `${reason} Set ${ENCODING}, such as ${examples}.`);
    }
    return text.replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252.charAt(byte.charCodeAt(0) - 0x80));
  }

  #named(encoding: string, chunk: Buffer, last: boolean): string {
    this.#other ??= new TextDecoder(encoding, { fatal: true });
    try {
      return this.#other.decode(chunk, { stream: !last });
    } catch (error) {
      const text = new TextDecoder(encoding).decode(chunk);
      const place = this.#after(text.slice(0, Math.max(text.indexOf('\uFFFD', 1), 0)));
      const reason = `The text is cut short, or is not valid ${encoding}.`;
      throw badFile(place, `${reason} Mend the file, or set ${ENCODING}.`, error);
    }
  }

  /** The place that follows this start of the present chunk. */
  #after(text: string): Place {
    return { file: this.#file, line: this.#lines + this.#breaksIn(text) + 1 };
  }

  #breaksIn(text: string): number {
    return countBreaks(text) - (this.#last === '\r' && text.startsWith('\n') ? 1 : 0);
  }
}

/** Counts LF, CR and CRLF as one each. */
export function countBreaks(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  for (let at = text.indexOf('\r'); at >= 0; at = text.indexOf('\r', at + 1)) {
    if (text[at + 1] !== '\n') count++;
  }
  return count;
}

/** Where the last character starts, if it may go on in the next chunk. */
function endOfWhole(bytes: Buffer): number {
  for (let at = bytes.length - 1; at >= Math.max(bytes.length - 3, 0); at--) {
    const byte = bytes.readUInt8(at);
    if (byte < 0x80) break;
    if (byte >= 0xc0) return at;
  }
  return bytes.length;
}
