import { checkFunction, checkList, checkOptions, invalidArgument } from '../../core/arguments.js';
import { quote } from '../../core/describe.js';
import type { Command } from '../command.js';
import type { ShellCommand } from '../extension.js';
import { CYPHER_OPENERS } from '../syntax/reader.js';
import { cd, pwd } from './cd.js';
import { mknode, mkrel } from './create.js';
import { cypher } from './cypher.js';
import { dbinfo } from './dbinfo.js';
import { rmnode, rmrel } from './delete.js';
import { help } from './help.js';
import { ls } from './ls.js';
import { index } from './named-index.js';
import { mv, rm, set } from './properties.js';
import { evaluate, printResult, scriptCall, scriptRunner } from './scripts.js';
import { alias, env, exit, exportVariable } from './session.js';
import { begin, commit, rollback } from './transaction.js';
import { paths, trav } from './walk.js';

/** In the order of `help`. */
const BUILT_IN: Readonly<Record<string, Command>> = {
  ...{ cd, pwd, ls, mknode, mkrel, rmnode, rmrel, set, rm, mv, trav, paths, index, cypher },
  ...{ begin, commit, rollback },
  ...{ eval: evaluate, jsh: scriptRunner('JSH_PATH'), gsh: scriptRunner('GSH_PATH') },
  ...{ export: exportVariable, env, alias, dbinfo, help, man: help, exit, quit: exit },
};

/** The shell's own commands, and then those of a module. */
export function commandsWith(added: Readonly<Record<string, ShellCommand>>): Map<string, Command> {
  const commands = new Map(Object.entries(BUILT_IN));
  for (const [given, command] of Object.entries(added)) {
    const name = given.toLowerCase();
    if (!/^[a-z]\w*$/.test(name)) {
      throw invalidArgument(`A command is named with letters, digits and _, not ${quote(given)}.`);
    }
    if (commands.has(name) || CYPHER_OPENERS.includes(name)) {
      throw invalidArgument(`The shell has ${name} already. Give the command another name.`);
    }
    commands.set(name, adopt(checked(command, `The command ${name}`)));
  }
  return commands;
}

function checked(command: ShellCommand, what: string): ShellCommand {
  checkOptions(command ?? null, ['summary', 'usage', 'description', 'options', 'run'], what);
  checkFunction(Reflect.get(command, 'run'), `${what}, as its run,`);
  const { summary, usage = '', description = '', options = {} } = command;
  if (typeof options !== 'object' || options === null) {
    throw invalidArgument(`${what} must have its options as an object, by name.`);
  }
  const texts = [summary, usage, description];
  for (const [name, option] of Object.entries(options)) {
    checkOptions(option ?? null, ['help', 'value', 'choices'], `${what}, in its option ${name},`);
    texts.push(option.help, option.value ?? '', ...checkList(option.choices ?? [], 'The choices'));
  }
  if (texts.every((text) => typeof text === 'string')) return command;
  throw invalidArgument(`${what} needs a summary, and help for each option, all as strings.`);
}

function adopt(command: ShellCommand): Command {
  const isFlag = (name: string): boolean => {
    const { value, choices } = command.options?.[name] ?? {};
    return value === undefined && choices === undefined;
  };
  return {
    ...command,
    takes: [0, Infinity],
    async run(call) {
      const given = Object.entries(call.options);
      const options = Object.fromEntries(given.map(([name, it]) => [name, isFlag(name) || it]));
      printResult(await command.run({ ...(await scriptCall(call, call.args)), options }), call);
    },
  };
}
