const ESCAPE = /\\(?:u\{([\da-fA-F]+)\}|u([\da-fA-F]{4})|x([\da-fA-F]{2})|.)/gs;
const CONSTRUCT = /\\.|\[(?:\\.|[^\]\\])*\]|\(\?<\w+>|\./gs;

const SPELLINGS: ReadonlyMap<string, string> = new Map([
  ['\\b', '\\y'],
  ['\\B', '\\Y'],
  ['[]', '[^\\s\\S]'],
  ['[^]', '.'],
]);

/**
 * A JavaScript pattern in Postgres' dialect, as far as the same text would mean something else
 * there. Postgres' own mode for a dot that stops at a newline also stops `[^x]`, so it is not used.
 */
export function postgresPattern({ source, multiline, dotAll, flags }: RegExp): string {
  const body = resolveEscapes(source, /[uv]/.test(flags)).replace(CONSTRUCT, (part) => {
    if (part === '.') return dotAll ? part : '[^\\n\\r\\u2028\\u2029]';
    return part.startsWith('(') ? '(' : (SPELLINGS.get(part) ?? part);
  });
  return `${multiline ? '(?w)' : ''}${body}`;
}

/**
 * Postgres reads any number of digits after `\x`, and knows no surrogate pairs. Past ASCII no
 * character is special, so those are written out, where case folding also finds them.
 */
function resolveEscapes(source: string, unicode: boolean): string {
  return source.replace(ESCAPE, (escape, braced?: string, four?: string, two?: string) => {
    const digits = (unicode ? braced : undefined) ?? four ?? two;
    if (digits === undefined) return escape;
    const code = Number.parseInt(digits, 16);
    if (code > 0x7f) return String.fromCodePoint(code);
    return `\\u${code.toString(16).padStart(4, '0')}`;
  });
}
