import { fstatSync } from 'node:fs';
import { Option, type Command } from 'commander';
import type { ExportOptions, ExportProgress } from '../../bulk/export/options.js';
import { invalidArgument } from '../../core/arguments.js';
import { countedRows } from '../../shell/text/safe-text.js';
import type { Session } from '../session.js';

type Flags = Pick<ExportOptions, 'format' | 'gzip'>;

const HELP = `
A file is replaced only once the new one is whole.

Examples:
  kithgraph export backup.jsonl.gz
  kithgraph export --format graphml > graph.graphml
  kithgraph export tables/          writes tables/nodes.csv and tables/relationships.csv
  kithgraph export | kithgraph --schema copy import -`;

export function addExport(program: Command, session: Session): void {
  const format = new Option('--format <format>', 'else told by the name of the file, else jsonl');
  program
    .command('export')
    .description('write the graph as JSON Lines, GraphML or CSV')
    .argument('[file]', 'where to write; else standard output')
    .addOption(format.choices(['jsonl', 'graphml', 'csv']))
    .option('--gzip', 'compress, as is done for a name that ends in .gz')
    .addHelpText('after', HELP)
    .action((file: string | undefined, flags: Flags) => exportTo(file ?? '-', flags, session));
}

async function exportTo(file: string, flags: Flags, session: Session): Promise<void> {
  const toFile = file !== '-';
  const toTerminal = !toFile && process.stdout.isTTY;
  if (toTerminal && flags.gzip) {
    throw invalidArgument('Compressed data is not written to a terminal. Name a file.');
  }
  // Whatever reads a pipe may write to the same terminal, across the bar.
  const bar = toFile || fstatSync(process.stdout.fd).isFile() ? session.bar : undefined;
  const onProgress = ({ nodes, relationships, fraction }: ExportProgress): void =>
    bar?.show({ activity: 'Exporting', rows: nodes + relationships, fraction });
  const options = { ...flags, signal: session.signal, onProgress: bar && onProgress };
  const result = await session.withGraph((graph) =>
    graph.export(toFile ? file : process.stdout, options),
  );
  const both = countedRows(result);
  if (toFile) session.report(result, [`Exported ${both} to ${file}`]);
  else if (bar || session.options.json) {
    session.report(result, [`Exported ${both}.`], process.stderr);
  }
}
