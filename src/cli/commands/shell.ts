import type { Command } from 'commander';
import { invalidArgument } from '../../core/arguments.js';
import type { Session } from '../session.js';
import type { ShellRequest } from '../shell/run-shell.js';

const HELP = `
With no commands, on a terminal, it prompts for them; type help there. Otherwise it stops at the
first command that fails, and sets the exit code.

Examples:
  kithgraph shell
  kithgraph --url postgres://localhost/app shell --readonly
  kithgraph shell -c 'cd 24 && set name Ann'
  kithgraph shell < commands.txt`;

export function addShell(program: Command, session: Session): void {
  program
    .command('shell')
    .description('look around the graph and change it, as cd and ls do with files')
    .argument('[file]', 'the same as --file')
    .option('-c, --command <commands>', 'run these, and end')
    .option('--file <file>', 'run the commands in a file, and end; - is standard input')
    .option('--readonly', 'have the database refuse every write')
    .option('--commands <file>', 'a module that exports "commands", to add to those of the shell')
    .option('--encoding <name>', 'of files and standard input, where it cannot be detected')
    .addHelpText('after', HELP)
    .action(async (given: string | undefined, flags: ShellRequest) => {
      if ([given, flags.file, flags.command].filter((it) => it !== undefined).length > 1) {
        throw invalidArgument('Give either -c or one file.');
      }
      if (session.options.json) {
        throw invalidArgument('The shell prints no JSON. Use kithgraph query --json.');
      }
      const { runShell } = await import('../shell/run-shell.js');
      await runShell({ ...flags, file: given ?? flags.file }, session);
    });
}

/** Neo4j's shell spells long options with one dash, which would be read as a bundle. */
export function withOlderShellForms(args: readonly string[]): string[] {
  const from = args.indexOf('shell');
  return args.map((word, at) => {
    const before = args[at - 1];
    if (from === -1 || at <= from || before === '-c' || before === '--command') return word;
    if (before === '-path') return `file:${word}`;
    if (/^-(host|port|name|pid|config)$/.test(word)) {
      throw invalidArgument(
        `The shell has no ${word}. Name the database with --url, or -path DIR.`,
      );
    }
    if (word === '-path') return '--url';
    return word === '-readonly' || word === '-file' ? `-${word}` : word;
  });
}
