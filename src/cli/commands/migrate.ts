import type { Command } from 'commander';
import { invalidArgument } from '../../core/arguments.js';
import { ModelError } from '../../core/errors.js';
import type { MigrateOptions } from '../../store/schema/migrate.js';
import type { MigrationPlan } from '../../store/schema/migration-plan.js';
import type { Session } from '../session.js';

interface Flags extends Pick<MigrateOptions, 'dryRun' | 'concurrently' | 'drop' | 'projections'> {
  readonly models?: string;
  readonly migrations?: string;
}

const HELP = `
A file of models or migrations is imported, and so is run. JavaScript needs nothing more.
TypeScript is loaded through tsx, which your project must have (npm install --save-dev tsx), with
the tsconfig.json of the current folder.

Examples:
  kithgraph migrate
  kithgraph migrate --models src/models.ts --dry-run > plan.sql
  kithgraph migrate --models dist/models.js --migrations dist/migrations.js --concurrently`;

export function addMigrate(program: Command, session: Session): void {
  program
    .command('migrate')
    .description('create the tables, and the indexes and rules that the models declare')
    .option('--models <file>', 'a module that exports the model classes, or arrays of them')
    .option('--migrations <file>', 'a module that exports the data migrations as "migrations"')
    .option('--dry-run', 'change nothing, and print the SQL')
    .option('--concurrently', 'build indexes without blocking writers')
    .option('--drop', 'drop the indexes and rules that no model declares any more')
    .option('--projections', 'add the triggers that projections need')
    .option('--no-projections', 'drop those triggers')
    .addHelpText('after', HELP)
    .action((flags: Flags) => migrate(flags, session));
}

async function migrate(flags: Flags, session: Session): Promise<void> {
  const { models, migrations: migrationsFile, ...options } = flags;
  if (options.drop && models === undefined) {
    throw invalidArgument('--drop needs --models, or it would drop every index and rule.');
  }
  const { loadDeclarations, loadMigrations } = await import('../project-files.js');
  const declarations = models === undefined ? [] : await loadDeclarations(models);
  const migrations = migrationsFile === undefined ? {} : await loadMigrations(migrationsFile);
  const plan = await session.withGraph((graph) => {
    Object.assign(graph, { repository: noRepositories });
    return graph.migrate({ ...options, migrations, signal: session.signal });
  }, declarations);
  session.report(plan, options.dryRun ? String(plan).split('\n') : doneLines(plan, flags));
}

function doneLines({ changes, migrations, undeclared }: MigrationPlan, flags: Flags): string[] {
  const done = [
    ...changes.map(({ description }) => description),
    ...migrations.map((name) => `run the data migration ${name}`),
  ];
  const kept = flags.models === undefined ? [] : undeclared;
  return [
    ...(done.length > 0 ? ['Done:', ...done.map((it) => `  ${it}`)] : ['Nothing to do.']),
    ...kept.map((rule) => `Kept, though no model declares it: ${rule}`),
  ];
}

/** The command's graph has no typed layer, and a migration that wants it should be told why. */
function noRepositories(): never {
  throw new ModelError(
    'The command has no repositories. Use graph.nodes, graph.relationships or kysely, or call ' +
      'graph.migrate() from a script.',
  );
}
