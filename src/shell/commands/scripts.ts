import { stat } from 'node:fs/promises';
import { delimiter, resolve } from 'node:path';
import { formatWithOptions } from 'node:util';
import { bytesOf } from '../../bulk/import/bytes.js';
import { decode } from '../../bulk/import/decode.js';
import { invalidArgument, throwIfCancelled } from '../../core/arguments.js';
import { quote } from '../../core/describe.js';
import { NotFoundError } from '../../core/errors.js';
import type { Command, Context } from '../command.js';
import type { ShellCall } from '../extension.js';
import { compileScript, isBreakable } from '../javascript.js';
import { findCurrent } from '../place.js';
import { DEFAULT_SCRIPT_PATH } from '../variables.js';

const GIVEN = `The code may use await, db (the graph), current (the node or relationship, or null),
out.print() and out.println(), args, signal and require().`;

/** Only its manual. The reader takes the code as it stands, with no splitting into words. */
export const evaluate: Command = {
  summary: 'run JavaScript',
  usage: '[CODE]',
  description: `CODE is the rest of the line. With none, it is the lines that follow, up to an empty one.
The value of a lone expression is printed, as is what a return gives. ${GIVEN}`,
  examples: ['eval current.properties.name', "eval db.nodes.count('Person')"],
  run() {
    throw invalidArgument('Type eval with no quotes around it.');
  },
};

export function scriptRunner(variable: 'JSH_PATH' | 'GSH_PATH'): Command {
  return {
    summary: `run JavaScript files that lie in ${variable}`,
    usage: '--NAME [ARG ...] [--NAME ...]',
    description: `Each NAME is a file, with or without its .js, and gets the words after it as args. The
first needs no dashes. All run in one transaction. ${GIVEN}`,
    options: 'none',
    takes: [1, Infinity],
    async run(call) {
      const folders = call.shell.variables.get(variable) ?? DEFAULT_SCRIPT_PATH;
      const scripts: { file: string; args: string[] }[] = [];
      for (const word of call.args) {
        const last = scripts.at(-1);
        if (last && !word.startsWith('--')) last.args.push(word);
        else scripts.push({ file: await findScript(word.replace(/^--/, ''), folders), args: [] });
      }
      for (const script of scripts) await runCode(await readCode(script.file, call), call, script);
    },
  };
}

export async function runCode(
  code: string,
  context: Context,
  { file, args = [] }: { file?: string; args?: readonly string[] } = {},
): Promise<void> {
  const given = await scriptCall(context, args);
  const script = compileScript(code, Object.keys(given), { file });
  await context.out.flush();
  printResult(await script(given, context.signal), context);
}

/** What a script, or the command of a module, is given. */
export async function scriptCall(
  context: Context,
  args: readonly string[],
): Promise<Omit<ShellCall, 'options'>> {
  const { graph, signal } = context;
  const print = (values: unknown[], ending: string): void => {
    throwIfCancelled(signal);
    context.out.text(formatWithOptions({ depth: 4 }, ...values) + ending, isBreakable());
  };
  const out: ShellCall['out'] = {
    print: (...values) => print(values, ''),
    println: (...values) => print(values, '\n'),
  };
  return { db: graph, out, current: await findCurrent(context), args, signal };
}

export function printResult(result: unknown, { out, signal }: Context): void {
  throwIfCancelled(signal);
  out.endLine();
  if (result !== undefined) out.text(`${formatWithOptions({ depth: 4 }, result)}\n`);
}

async function readCode(file: string, { shell, signal }: Context): Promise<string> {
  const part = { name: file, source: file, size: undefined };
  const bytes = bytesOf(part, { signal, onBytes: () => undefined });
  const warn = (warning: string): void => shell.err.line(warning);
  let code = '';
  for await (const text of decode(bytes, file, shell.encoding, warn)) code += text;
  return code;
}

async function findScript(name: string, folders: string): Promise<string> {
  for (const folder of folders.split(delimiter)) {
    for (const file of [resolve(folder, `${name}.js`), resolve(folder, name)]) {
      if ((await stat(file).catch(() => undefined))?.isFile()) return file;
    }
  }
  throw new NotFoundError(`There is no script ${quote(name)} in the folders ${folders}.`);
}
