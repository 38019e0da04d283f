import { createHash } from 'node:crypto';

/** With a key and a hash, so many of the widest characters still fit in a btree entry. */
const HEAD = /^[^]{0,256}/u;

/** As much of a text as a btree holds. */
export function headOf(text: string): string {
  return text.length <= 256 ? text : (HEAD.exec(text)?.[0] ?? '');
}

/** A text itself, or if it is long, its head and its hash. No short text is as long as that. */
export function storedForm(text: string): string {
  const head = headOf(text);
  return head === text ? text : head + createHash('sha256').update(text).digest('base64url');
}

/** The id of an entry with this text. That of a number with the same text is one more. */
export function entryId(index: number, key: string, text: string): bigint {
  return createHash('sha256').update(`${index}\0${key}\0${text}`).digest().readBigInt64BE() & ~1n;
}
