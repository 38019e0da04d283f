import { sql } from 'kysely';
import { ANALYSIS_SETTINGS, resolveAnalysis, type AnalysisSettings } from '../core/analysis.js';
import { checkList, checkName, checkOptions, type CallOptions } from '../core/arguments.js';
import { readText, type Table } from '../core/records.js';
import { checkFlag } from '../database/check-flag.js';
import { autoIndexName, type AutoIndexDeclaration } from '../model/declaration.js';
import { argument, outputs } from '../query/compile/expressions.js';
import { inLockedTransaction } from '../store/schema/migration-lock.js';
import type { Store } from '../store/store.js';
import { configOf, disagreement } from './index-options.js';
import { deleteIndex, ensureIndex, type IndexRecord } from './storage/index-records.js';
import { clearIndex } from './storage/remove-entries.js';

/** What an automatic index follows. What is left out stays as it is, but for `enabled`. */
export interface AutomaticOptions extends AnalysisSettings, CallOptions {
  /** The stored keys to follow, on every node or every relationship. */
  readonly keys?: readonly string[] | undefined;
  /** `true` by default. `false` empties the index, and keeps its keys for later. */
  readonly enabled?: boolean | undefined;
}

export async function readAutomatic(
  store: Store,
  kind: Table,
): Promise<{ enabled: boolean; keys: string[] }> {
  const [row] = await store.runTemplate('read declaration', [autoIndexName(kind)], () => {
    return sql`select ${outputs([sql`definition`])} from ${sql.id(store.schema, 'declaration')}
      where name = ${argument(0, 'text')}`;
  });
  // Under this name, the catalog holds what setAutomatic() wrote.
  const recorded = row && (JSON.parse(readText(row)) as AutoIndexDeclaration);
  return { enabled: recorded?.enabled ?? false, keys: [...(recorded?.properties ?? [])] };
}

/** Records the index in the catalog, for every writer to obey, and fills in what is stored. */
export async function setAutomatic(
  store: Store,
  table: Table,
  options: AutomaticOptions = {},
): Promise<IndexRecord> {
  checkOptions(options, ['keys', 'enabled', ...ANALYSIS_SETTINGS, 'signal'], 'setAutomatic()');
  const { keys, enabled: flag, signal, ...settings } = options;
  const enabled = checkFlag(flag, 'enabled') ?? true;
  const chosen = keys === undefined ? keys : checkList(keys, 'The keys');
  for (const key of chosen ?? []) checkName(key, 'A key');
  const config = configOf(settings, 'setAutomatic()');
  const name = autoIndexName(table);
  const [index, declaration] = await inLockedTransaction(store, signal, async () => {
    let index = await ensureIndex(store, table, name, config);
    if (disagreement(index, settings) !== undefined) {
      await deleteIndex(store, index);
      await clearIndex(store, index);
      index = await ensureIndex(store, table, name, config);
    }
    const properties = [...new Set(chosen ?? (await readAutomatic(store, table)).keys)];
    const analysis = resolveAnalysis(index.config);
    const declaration = {
      kind: 'autoIndex',
      table,
      index: index.id,
      analysis,
      enabled,
      properties,
    } as const;
    await record(store, name, declaration);
    await clearIndex(store, index, enabled ? properties : []);
    return [index, declaration] as const;
  });
  const before = store.rules.replace(name, declaration);
  store.database.onRollback(() => void store.rules.replace(name, before));
  await store.hook?.catchUp(table, signal);
  return index;
}

async function record(
  store: Store,
  name: string,
  declaration: AutoIndexDeclaration,
): Promise<void> {
  await store.runTemplate('record declaration', [name, JSON.stringify(declaration)], () => {
    return sql`insert into ${sql.id(store.schema, 'declaration')}
      values (${argument(0, 'text')}, ${argument(1, 'jsonb')})
      on conflict (name) do update set definition = excluded.definition`;
  });
}
