/** A spreadsheet may run what starts with one of these, also after spaces or in full width. */
const FORMULA = /^(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/;
const NUMBER = /^-\d+(?:\.\d+)?$/;
const NEEDS_QUOTES = /[",;|\t\r\n]|^ | $|^$/;

export function looksLikeFormula(text: string): boolean {
  return FORMULA.test(text) && !NUMBER.test(text);
}

/** An apostrophe keeps a cell text. One that is there already gets another, to tell them apart. */
export function guard(text: string): string {
  return looksLikeFormula(text) || text.startsWith("'") ? `'${text}` : text;
}

export function unguard(text: string): string {
  return text.startsWith("'") ? text.slice(1) : text;
}

/** One line of a comma-separated file. `undefined` is an empty field, and `''` an empty string. */
export function csvLine(fields: readonly (string | undefined)[]): string {
  return `${fields.map(csvField).join(',')}\n`;
}

function csvField(text: string | undefined): string {
  if (text === undefined) return '';
  return NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Joins the items of a list for a column marked `escaped`. */
export function joinItems(items: readonly string[]): string {
  return items.map((item) => item.replace(/[\\;]/g, '\\$&')).join(';');
}

/** A backslash escapes the delimiter, and in an `escaped` column another backslash too. */
export function splitItems(text: string, delimiter: string, escaped: boolean): string[] {
  if (!text.includes('\\')) return text.split(delimiter);
  const items: string[] = [];
  let [item, from] = ['', 0];
  for (let at = 0; at < text.length; at++) {
    const next = text[at + 1];
    if (text[at] === '\\' && (next === delimiter || (escaped && next === '\\'))) {
      item += text.slice(from, at);
      from = ++at;
    } else if (text[at] === delimiter) {
      items.push(item + text.slice(from, at));
      [item, from] = ['', at + 1];
    }
  }
  return [...items, item + text.slice(from)];
}

/** A property's name as a header has it, where no sign of it may be taken for syntax. */
export function escapeName(name: string): string {
  return name.replace(/[\\:~{}()]|^[\s=+\-@'＝＋－＠]|\s$/g, '\\$&');
}

/** Also drops the spaces at its end, unless they are escaped. */
export function unescapeName(text: string): string {
  return text.replace(/\\([\\:~{}()\s=+\-@'＝＋－＠])|\s+$/g, '$1');
}
