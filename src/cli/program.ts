import { createRequire } from 'node:module';
import { Command, InvalidArgumentError } from 'commander';
import { addCheck } from './commands/check.js';
import { addExport } from './commands/export.js';
import { addImport } from './commands/import.js';
import { addMigrate } from './commands/migrate.js';
import { addQuery } from './commands/query.js';
import { addServe } from './commands/serve.js';
import { addShell, withOlderShellForms } from './commands/shell.js';
import { addStats } from './commands/stats.js';
import { EXIT, isClosedPipe, reportFailure } from './failure.js';
import { Session, type GlobalOptions } from './session.js';

const HELP = `
Examples:
  kithgraph import --nodes Person=people.csv --relationships KNOWS=friends.csv
  kithgraph --url postgres://localhost/app stats
  kithgraph query 'MATCH (p:Person) RETURN count(p)'
  kithgraph export backup.jsonl.gz
  kithgraph help import

Exit codes: 0 done, 1 failed, 2 wrong arguments, 130 stopped by Ctrl-C.`;

/** Runs the command line, and gives the exit code. */
export async function runProgram(args: readonly string[]): Promise<number> {
  const program = new Command('kithgraph')
    .description('Loads, saves, queries and inspects a property graph in PostgreSQL.')
    .option('--url <url>', 'postgres://... or file:DIR; else DATABASE_URL, else file:.kithgraph')
    .option('--schema <name>', 'the Postgres schema of the graph; else kithgraph')
    .option('--json', 'print the result, or the error, as JSON')
    .option('--limit <name=n>', 'set a limit, such as valueBytes or nesting', addLimit)
    .version(version(), '-V, --version', 'print the version')
    .helpOption('-h, --help', 'print help')
    .helpCommand('help [command]', 'print help on a command')
    .addHelpText('after', HELP)
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({ outputError: () => undefined })
    .exitOverride();
  const session = new Session(program);
  for (const add of [
    addImport,
    addExport,
    addQuery,
    addShell,
    addServe,
    addMigrate,
    addStats,
    addCheck,
  ])
    add(program, session);

  let outputError: unknown;
  process.stdout.on('error', (error: Error) => (outputError ??= error));
  process.stderr.on('error', () => undefined);
  try {
    await program.parseAsync(withOlderShellForms(args), { from: 'user' });
    await new Promise((done) => process.stdout.write('', done));
  } catch (error) {
    return reportFailure(error, session);
  }
  if (outputError && !isClosedPipe(outputError)) return reportFailure(outputError, session);
  return session.failed ? EXIT.failed : EXIT.done;
}

function addLimit(given: string, limits: GlobalOptions['limit']): GlobalOptions['limit'] {
  const [, name, value] = /^(\w+)=(\d+)$/.exec(given) ?? [];
  if (name === undefined) throw new InvalidArgumentError('Write it as in valueBytes=67108864.');
  return { ...limits, [name]: Number(value) };
}

function version(): string {
  // The package's own manifest, which has a version.
  return (createRequire(import.meta.url)('kithgraph/package.json') as { version: string }).version;
}
