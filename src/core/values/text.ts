const UNSTORABLE = /[\0\p{Surrogate}]/u;

/** Why Postgres cannot hold this text, or `undefined` if it can. */
export function textFault(text: string): string | undefined {
  const found = UNSTORABLE.exec(text);
  if (found === null) return undefined;
  const what = found[0] === '\0' ? 'the character U+0000' : 'a lone surrogate';
  return `holds ${what} at position ${found.index}, which Postgres cannot store`;
}

/** Makes text match itself in a LIKE pattern. */
export function escapeLike(text: string): string {
  return text.replace(/[\\%_]/g, '\\$&');
}
