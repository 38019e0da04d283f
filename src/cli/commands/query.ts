import { Option, type Command } from 'commander';
import { invalidArgument } from '../../core/arguments.js';
import type { QueryRequest } from '../query/run-script.js';
import type { Session } from '../session.js';
import { gather } from './import.js';

interface Flags {
  readonly file?: string;
  readonly param?: readonly string[];
  readonly format?: QueryRequest['format'];
  readonly readonly?: boolean;
}

const HELP = `
A parameter's value is JSON, or else plain text. A script is checked whole, and is one transaction.

Examples:
  kithgraph query 'MATCH (p:Person) RETURN p.name ORDER BY p.name LIMIT 10'
  kithgraph query 'MATCH (p:Person {name: $name})-->(q) RETURN q' --param name=Ann --json
  kithgraph query 'MATCH (p:Person) RETURN p.name, p.age' --format csv > people.csv
  kithgraph query --file movies.cypher`;

export function addQuery(program: Command, session: Session): void {
  const format = new Option('--format <format>', 'how rows are printed; else table');
  program
    .command('query')
    .description('run Cypher: one statement, or several with ; between them')
    .argument('[text]', 'the query')
    .option('--file <file>', 'a script to run instead; - is standard input')
    .option('--param <name=value>', 'a parameter; may be repeated', gather)
    .addOption(format.choices(['table', 'json', 'csv']))
    .option('--readonly', 'have the database refuse every write')
    .addHelpText('after', HELP)
    .action((text: string | undefined, flags: Flags) => query(text, flags, session));
}

async function query(given: string | undefined, flags: Flags, session: Session): Promise<void> {
  const { file, param = [], format = session.options.json ? 'json' : 'table' } = flags;
  if ((given === undefined) === (file === undefined)) {
    throw invalidArgument('Give either the text of a query, or a script with --file.');
  }
  if (session.options.json && format !== 'json') {
    throw invalidArgument(`--json cannot go with --format ${format}.`);
  }
  const { readParameters, readScript } = await import('../query/read-input.js');
  const { runScript } = await import('../query/run-script.js');
  const parameters = readParameters(param);
  const text = given ?? (await readScript(file ?? '-', session));
  await runScript({ text, parameters, format, readOnly: flags.readonly === true }, session);
}
