import { InvalidArgumentError, Option, type Command } from 'commander';
import type { ImportOptions, ImportProgress } from '../../bulk/import/options.js';
import { counted, countedRows } from '../../shell/text/safe-text.js';
import { importFiles, type FileFlags } from '../import-files.js';
import type { Reading } from '../progress-bar.js';
import type { Session } from '../session.js';

interface Flags extends FileFlags, Omit<ImportOptions, 'columns'> {
  readonly column?: readonly string[];
}

const BAD_ROWS_FILE = 'kithgraph-bad-rows.csv';

const HELP = `
All files load in one transaction: if one fails, or on Ctrl-C, the graph is as it was.
A file may be gzipped. A table in parts is written as header.csv,part-1.csv,part-2.csv.

Examples:
  kithgraph import --nodes nodes.csv --relationships edges.csv
  kithgraph import --nodes Person:Actor=people.csv --relationships KNOWS=friends.csv
  kithgraph import roles.tsv --from Actor.name=3 --to Movie.name=4 --type ACTED_IN
  kithgraph import roads.csv --from Town.name=a --to Town.name=b --type ROAD --column km:float
  kithgraph import graph.graphml
  cat backup.jsonl.gz | kithgraph import -`;

export function addImport(program: Command, session: Session): void {
  const choice = (flags: string, description: string, ...choices: string[]): Option =>
    new Option(flags, description).choices(choices);
  const badRowsFile = new Option('--bad-rows-file <path>', `for those rows; else ${BAD_ROWS_FILE}`);
  program
    .command('import')
    .description('load CSV, GraphML or JSON Lines, and create the graph if there is none')
    .argument('[file...]', 'files that say what they hold, or edge lists; - is standard input')
    .optionsGroup('What the files hold:')
    .option('--nodes <[label=]file...>', 'tables of nodes; labels are joined by colons')
    .option('--relationships <[type=]file...>', 'tables of relationships')
    .option('--from <[label.key=]column>', 'where each row starts; a name, or a number from 1')
    .option('--to <[label.key=]column>', 'where each row ends')
    .option('--type <type>', 'the type of relationships that name none')
    .option('--label <label>', 'a label for every node; may be repeated', gather)
    .option('--column <header[=column]>', 'type or rename a column; may be repeated', gather)
    .optionsGroup('How they are written, where that cannot be told:')
    .addOption(choice('--format <format>', 'the format', 'csv', 'jsonl', 'graphml'))
    .option('--encoding <name>', 'such as windows-1251 or shift_jis')
    .option('--delimiter <character>', 'between fields; may be "tab"', delimiter)
    .option('--quote <character>', 'around fields; may be "none"', (it) =>
      it === 'none' ? '' : it,
    )
    .option('--array-delimiter <character>', 'between the items of an array; else ;', delimiter)
    .option('--header', 'the first row names the columns')
    .option('--no-header', 'the first row is data')
    .option('--skip-lines <n>', 'lines to pass over before the header', wholeNumber)
    .option('--no-trim', 'keep the spaces around fields')
    .addOption(choice('--decimal <sign>', 'the decimal sign', 'point', 'comma'))
    .addOption(choice('--date-order <order>', 'day or month first', 'dmy', 'mdy'))
    .option('--time-zone <zone>', 'of times that name none, such as Europe/Paris; else UTC')
    .optionsGroup('Bad rows:')
    .option('--skip-bad-rows', 'load the rest, and write these out with their reasons')
    .addOption(badRowsFile.implies({ skipBadRows: true }))
    .addHelpText('after', HELP)
    .action((files: string[], flags: Flags) => runImport(files, flags, session));
}

async function runImport(paths: string[], flags: Flags, session: Session): Promise<void> {
  const { nodes, relationships, label, type, from, to, column: columns, ...reading } = flags;
  const files = importFiles(paths, { nodes, relationships, label, type, from, to });
  const { bar, signal } = session;
  const badRowsFile = flags.skipBadRows ? (flags.badRowsFile ?? BAD_ROWS_FILE) : undefined;
  const onProgress = bar && ((progress: ImportProgress): void => bar.show(readingOf(progress)));
  // A mistyped name should not cost the start of a database, nor leave an empty graph behind.
  const { checkInputs } = await import('../../bulk/import/inputs.js');
  await checkInputs(files, { ...reading, columns });
  const result = await session.withGraph(async (graph) => {
    await graph.migrate({ signal });
    return graph.import(files, { ...reading, columns, badRowsFile, onProgress, signal });
  });
  const { skipped, warnings } = result;
  if (!session.options.json) for (const warning of warnings) session.tell(`warning: ${warning}`);
  session.report({ ...result, badRowsFile: skipped > 0 ? badRowsFile : undefined }, [
    `Imported ${countedRows(result)}.`,
    ...(skipped > 0 ? [`Skipped ${counted(skipped, 'bad row')}. See ${badRowsFile}`] : []),
  ]);
}

function readingOf({ phase, rows, bytes, totalBytes }: ImportProgress): Reading {
  if (phase === 'finishing') return { activity: 'Finishing', rows, fraction: undefined };
  const fraction = totalBytes ? Math.min(1, bytes / totalBytes) : undefined;
  return { activity: 'Importing', rows, fraction };
}

/** Collects the values of an option that may be repeated. */
export function gather(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

function delimiter(given: string): string {
  return given === 'tab' || given === '\\t' ? '\t' : given;
}

function wholeNumber(given: string): number {
  if (!/^\d+$/.test(given)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(given);
}
