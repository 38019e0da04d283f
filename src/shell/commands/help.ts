import { quote } from '../../core/describe.js';
import { NotFoundError } from '../../core/errors.js';
import type { Command } from '../command.js';
import { spell, type Option } from '../syntax/options.js';
import { CYPHER_OPENERS } from '../syntax/reader.js';
import type { Output } from '../text/output.js';

const WIDTH = 80;

const SYNTAX = `man COMMAND says more. Options may be bundled, as in ls -rvd out, and the start of
a fixed value is enough. Quotes group words. && joins commands, and stops at the first that fails.`;

export const help: Command = {
  summary: 'list the commands, or explain one',
  usage: '[COMMAND]',
  takes: [0, 1],
  local: true,
  run({ shell: { commands }, out, args: [given] }) {
    if (given === undefined) return printOverview(commands, out);
    const name = CYPHER_OPENERS.includes(given.toLowerCase()) ? 'cypher' : given.toLowerCase();
    const command = commands.get(name);
    if (!command) throw new NotFoundError(`${quote(given)} is no command. Type help.`);
    printManual(name, command, out);
  },
  complete: ({ shell }) => shell.commands.keys(),
};

function printOverview(commands: ReadonlyMap<string, Command>, out: Output): void {
  const names = new Map<Command, string[]>();
  for (const [name, it] of commands) names.set(it, [...(names.get(it) ?? []), name]);
  printColumns(
    Array.from(names, ([{ summary }, all]) => [all.join(', '), summary]),
    out,
  );
  printProse(SYNTAX, out);
}

function printManual(name: string, command: Command, out: Output): void {
  const { summary, usage, description, examples = [] } = command;
  const options = command.options === 'none' ? [] : Object.entries(command.options ?? {});
  const synopsis = [name, options.length > 0 && '[OPTIONS]', usage].filter(Boolean).join(' ');
  out.line({ text: synopsis, style: 'strong' });
  for (const line of wrap(summary, WIDTH - 2)) out.line(`  ${line}`);
  if (description) printProse(description, out);
  if (options.length > 0) out.line();
  printColumns(options.map(optionRow), out);
  if (examples.length > 0) out.text(`\nExamples:\n  ${examples.join('\n  ')}\n`);
}

function optionRow([name, { value, choices, help }]: [string, Option]): [string, string] {
  const label = [spell(name), value ?? (choices && 'CHOICE')].filter(Boolean).join(' ');
  return [label, choices ? `${help} (${choices.join(', ')})` : help];
}

function printColumns(rows: readonly (readonly [string, string])[], out: Output): void {
  const width = Math.max(...rows.map(([label]) => label.length)) + 2;
  for (const [label, text] of rows) {
    wrap(text, WIDTH - width - 2).forEach((line, at) => {
      out.line(['  ', { text: (at === 0 ? label : '').padEnd(width), style: 'key' }, line]);
    });
  }
}

/** A paragraph that is indented keeps its lines. */
function printProse(text: string, out: Output): void {
  for (const paragraph of text.split('\n\n')) {
    out.text(`\n${paragraph.startsWith(' ') ? paragraph : wrap(paragraph, WIDTH).join('\n')}\n`);
  }
}

function wrap(text: string, width: number): string[] {
  const lines = new RegExp(`\\S.{0,${Math.max(width, 20) - 1}}(?= |$)|\\S+`, 'g');
  return text.replace(/\s+/g, ' ').match(lines) ?? [''];
}
