import ts from 'typescript';

export interface Block {
  readonly language: string;
  readonly code: string;
  /** The line of the opening fence, counted from 1. */
  readonly line: number;
  /** Whether only white space lies between it and the block before. */
  readonly adjacent: boolean;
}

export function blocksOf(markdown: string): Block[] {
  let end = 0;
  return Array.from(markdown.matchAll(/^ *```(\w*).*\n([^]*?)^ *```$/gm), (match) => {
    const adjacent = markdown.slice(end, match.index).trim() === '';
    end = match.index + match[0].length;
    const line = markdown.slice(0, match.index).split('\n').length;
    return { language: match[1] ?? '', code: match[2] ?? '', line, adjacent };
  });
}

/** A page's `ts` blocks as one module, with each line where the page has it. */
export function moduleOf(markdown: string): string {
  let text = '';
  for (const { language, code, line } of blocksOf(markdown)) {
    if (language === 'ts') text += '\n'.repeat(line - text.split('\n').length + 1) + code;
  }
  return text;
}

const HELPERS = `
import { deepStrictEqual as __same } from 'node:assert';
function __sameSql(actual: { sql: string }, expected: string) {
  if (actual.sql.replace(/\\s/g, '') !== expected.replace(/\\s/g, ''))
    throw new Error('The SQL on the page is out of date. It is now:\\n' + actual.sql);
}`;

/**
 * The same module, which also asserts what the page claims: each `// => VALUE` comment, and each
 * `sql` block straight after a `toSql()` call.
 */
export function assertingModuleOf(markdown: string): string {
  const text = moduleOf(markdown);
  const file = ts.createSourceFile('page.ts', text, ts.ScriptTarget.Latest, true);
  const sqlByLine = expectedSql(blocksOf(markdown));
  const lines = text.split('\n');
  const unasserted = new Set(lines.flatMap((line, at) => (line.includes('// =>') ? [at + 1] : [])));
  let [result, copied] = ['', 0];

  const visit = (node: ts.Node): void => {
    if (!ts.isExpressionStatement(node)) return void ts.forEachChild(node, visit);
    const { line, character } = file.getLineAndCharacterOfPosition(node.end);
    const value = /^\s*\/\/ => (.+)/.exec(lines[line]?.slice(character) ?? '')?.[1];
    const sql = sqlByLine.get(line + 1);
    if (value === undefined && sql === undefined) return void ts.forEachChild(node, visit);
    const actual = node.expression.getText();
    result += text.slice(copied, node.getStart());
    result += value
      ? `__same(${actual}, ${value});`
      : `__sameSql(${actual}, ${JSON.stringify(sql)});`;
    copied = node.end;
    unasserted.delete(line + 1);
  };
  visit(file);

  if (unasserted.size > 0) {
    throw new Error(
      `The "// =>" on line ${[...unasserted].join()} follows no expression statement.`,
    );
  }
  return result + text.slice(copied) + HELPERS;
}

/** By the line of the `toSql()` call. */
function expectedSql(blocks: readonly Block[]): Map<number, string> {
  const byLine = new Map<number, string>();
  blocks.forEach((block, at) => {
    const before = blocks[at - 1];
    if (block.language !== 'sql' || !block.adjacent || before?.language !== 'ts') return;
    const code = before.code.trimEnd();
    if (code.endsWith('.toSql();')) byLine.set(before.line + code.split('\n').length, block.code);
  });
  return byLine;
}
