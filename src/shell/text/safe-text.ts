const ACTIVE = /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu;

/** Up to the last `@`, since a password may hold one, or to where a quotation was cut short. */
const PASSWORD_IN_URL = /(:\/\/[^\s:/]*:).*(@|…)/g;
const PASSWORD_SETTING = /(password=)[^\s&]+/gi;

/** One line that a terminal only shows: controls and changes of direction become escapes. */
export function inert(text: string): string {
  return text.replace(ACTIVE, (sign) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** A message may repeat a URL that was typed in the wrong place. */
export function hidePasswords(text: string): string {
  return text.replace(PASSWORD_IN_URL, '$1***$2').replace(PASSWORD_SETTING, '$1***');
}

/** A number with commas between its thousands, whatever the locale. */
export function figure(number: number): string {
  return Math.round(number).toLocaleString('en-US');
}

/** Such as `1 node` or `3,749 nodes`. */
export function counted(number: number, noun: string): string {
  return `${figure(number)} ${noun}${number === 1 ? '' : 's'}`;
}

/** As in `2 nodes and 1 relationship`. */
export function countedRows(rows: { nodes: number; relationships: number }): string {
  return `${counted(rows.nodes, 'node')} and ${counted(rows.relationships, 'relationship')}`;
}
