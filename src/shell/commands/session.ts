import { invalidArgument } from '../../core/arguments.js';
import { quote } from '../../core/describe.js';
import { NotFoundError } from '../../core/errors.js';
import type { Call, Command } from '../command.js';

export const exportVariable: Command = {
  summary: 'set a variable, or with no value remove it',
  usage: 'NAME=[VALUE]',
  description: `A word that is $NAME, with no quotes, stands for the value. The shell itself reads:

  TITLE_KEYS        patterns of the keys that give a title, with commas between
  TITLE_MAX_LENGTH  where a title is cut
  PS1               the prompt: \\W is the place, \\w the way there, \\s the state
  STACKTRACES       with true, an error shows its stack
  JSH_PATH          the folders in which jsh looks for scripts; GSH_PATH for gsh`,
  examples: ['export TITLE_KEYS=code,.*name.*', 'export PS1="\\w> "'],
  options: 'none',
  takes: [1, Infinity],
  local: true,
  run: (call) => call.shell.variables.set(...assignment(call)),
  complete: ({ shell }) => [...shell.variables.all.keys(), 'STACKTRACES'],
};

export const env: Command = {
  summary: 'list the variables',
  local: true,
  run: (call) => listAll(call.shell.variables.all, call),
};

export const alias: Command = {
  summary: 'give a command line a name, or list the names',
  usage: '[NAME[=[COMMANDS]]]',
  description: 'It holds from the next line on. With nothing after the =, the alias is removed.',
  examples: ['alias ll="ls -v"', 'alias people="MATCH (p:Person) RETURN p.name;"'],
  options: 'none',
  takes: [0, Infinity],
  local: true,
  run(call) {
    const { aliases } = call.shell;
    const [first, second] = call.args;
    if (first === undefined) return listAll(aliases, call);
    if (second === undefined && !first.includes('=')) {
      const line = aliases.get(first.toLowerCase());
      if (line === undefined) throw new NotFoundError(`There is no alias ${quote(first)}.`);
      return listAll(new Map([[first, line]]), call);
    }
    const [name, line] = assignment(call);
    if (!/^[\w.?-]+$/.test(name)) throw invalidArgument(`${quote(name)} cannot name an alias.`);
    if (line === '') aliases.delete(name.toLowerCase());
    else aliases.set(name.toLowerCase(), line);
  },
  complete: ({ shell }) => shell.aliases.keys(),
};

export const exit: Command = {
  summary: 'leave the shell, as Ctrl-D does',
  local: true,
  run({ shell }) {
    shell.ended = true;
  },
};

function assignment({ args }: Call): [name: string, value: string] {
  const [, name, value = ''] = /^([^=]+)=(.*)$/s.exec(args.join(' ')) ?? [];
  if (name === undefined) throw invalidArgument('Write it as NAME=VALUE.');
  return [name, value];
}

function listAll(values: ReadonlyMap<string, string>, { out }: Call): void {
  for (const name of [...values.keys()].sort()) {
    out.line([{ text: name, style: 'key' }, `=${values.get(name)}`]);
  }
}
