import { sql } from 'kysely';
import { NotFoundError, ValidationError } from '../core/errors.js';
import { decodeLabels, passesLabels, type LabelTest } from '../core/labels.js';
import { readId, readText, type RelationshipRecord } from '../core/records.js';
import { arrayText, type Sql } from '../database/statement.js';
import type { RelationshipKind } from '../model/declaration.js';
import { describeLabels } from '../model/declaration.js';
import { all, argument, hasLabels, literal, outputs } from '../query/compile/expressions.js';
import { inBatches, jsonList } from './batches.js';
import { insertedIds, insertion, type InsertOptions } from './insertion.js';
import type { Store } from './store.js';
import { withUpkeep } from './write-hook.js';

export interface NewRelationship {
  readonly startId: number;
  readonly endId: number;
  /** In their stored form. */
  readonly properties: string;
}

const COLUMNS = sql`type, start_id, start_labels, end_id, end_labels, properties`;

/**
 * Links all of the pairs or none. Their nodes are read FOR KEY SHARE, so that none is deleted or
 * relabelled in between.
 *
 * @returns A record per row, or `undefined` for a duplicate that was skipped.
 */
export async function insertRelationships(
  store: Store,
  kind: RelationshipKind,
  rows: readonly NewRelationship[],
  options: InsertOptions = {},
): Promise<(RelationshipRecord | undefined)[]> {
  const write = async (batch: readonly NewRelationship[]): Promise<number[]> => {
    const ids = await insertBatch(store, kind, batch, options);
    if (ids.length > 0) return ids;
    checkEnds(kind, batch, await labelsOfEnds(store, batch));
    throw new NotFoundError(`A node changed while it was being linked by ${kind.type}.`);
  };
  const ids = await withUpkeep(
    store,
    { table: 'relationship', name: kind.type },
    () => inBatches(store, rows, (row) => row.properties.length, write),
    (inserted) => inserted,
  );
  await store.statistics.changed('relationship', rows.length, 'added');
  return rows.map(({ startId, endId, properties }, at) => {
    const id = ids[at];
    return id ? { id, version: 1, properties, type: kind.type, startId, endId } : undefined;
  });
}

/** The stored labels of every node at an end that exists, by id. */
export async function labelsOfEnds(
  store: Store,
  rows: readonly NewRelationship[],
): Promise<Map<number, string>> {
  const found = await store.runTemplate('labels of nodes', [endIds(rows)], () => {
    return sql`select ${outputs([sql`id`, sql`labels`])} from ${store.table('node')}
      where id = any(${argument(0, 'bigint[]')})`;
  });
  return new Map(found.map((row) => [readId(row[0]), readText(row, 1)]));
}

/** Throws for the first end that is missing or of the wrong class. */
export function checkEnds(
  { type, startLabels, endLabels }: RelationshipKind,
  rows: readonly NewRelationship[],
  labelsById: ReadonlyMap<number, string>,
): void {
  const check = (id: number, test: LabelTest, side: string): void => {
    const labels = labelsById.get(id);
    if (labels === undefined) {
      throw new NotFoundError(
        `Cannot link by ${type}: ${describeLabels(test)} ${id} does not exist.`,
      );
    }
    if (passesLabels(labels, test)) return;
    const actual = decodeLabels(labels).join(':') || 'unlabelled';
    const wanted = describeLabels(test);
    const message = `The ${side} of ${type} must be ${wanted}, but node ${id} is ${actual}.`;
    throw new ValidationError('INVALID_ARGUMENT', message);
  };
  for (const { startId, endId } of rows) {
    check(startId, startLabels, 'start');
    check(endId, endLabels, 'end');
  }
}

async function insertBatch(
  store: Store,
  kind: RelationshipKind,
  rows: readonly NewRelationship[],
  options: InsertOptions,
): Promise<number[]> {
  const [only] = rows;
  const { type, startLabels, endLabels } = kind;
  const key = JSON.stringify([type, startLabels, endLabels, options]);
  if (only !== undefined && rows.length === 1 && !options.skipDuplicates) {
    const values = [only.startId, only.endId, only.properties];
    return insertedIds(await store.runTemplate(`link ${key}`, values, () => linkOne(store, kind)));
  }
  const values = [
    endIds(rows),
    arrayText(rows.map(({ startId }) => startId)),
    arrayText(rows.map(({ endId }) => endId)),
    jsonList(rows.map(({ properties }) => properties)),
  ];
  return insertedIds(
    await store.runTemplate(`links ${key}`, values, () => linkMany(store, kind, options)),
  );
}

function linkOne(store: Store, { type, startLabels, endLabels }: RelationshipKind): Sql {
  const tests = [
    sql`a.id = ${argument(0, 'bigint')} and b.id = ${argument(1, 'bigint')}`,
    ...hasLabels(sql`a.labels`, startLabels),
    ...hasLabels(sql`b.labels`, endLabels),
  ];
  return sql`with ends as materialized (select a.id as a, a.labels as a_labels, b.id as b, b.labels
    from ${store.table('node')} a, ${store.table('node')} b where ${all(tests)} for key share)
    insert into ${store.table('relationship')} (${COLUMNS})
    select ${literal(type)}, ends.*, ${argument(2, 'jsonb')} from ends
    returning ${outputs([sql`id`])}`;
}

/** The labels are looked up in one jsonb map, which no wrong estimate can make a slow join. */
function linkMany(store: Store, kind: RelationshipKind, options: InsertOptions): Sql {
  const fit = all([
    sql`start_labels is not null and end_labels is not null`,
    ...hasLabels(sql`start_labels`, kind.startLabels),
    ...hasLabels(sql`end_labels`, kind.endLabels),
  ]);
  const given = sql`select * from input where not exists (select from input where not (${fit}))`;
  return sql`with ends as materialized (select jsonb_object_agg(id, labels) as labels from (
    select id, labels from ${store.table('node')} where id = any(${argument(0, 'bigint[]')})
    order by id for key share) locked),
    input as materialized (select ${literal(kind.type)} as type, pairs.*,
    (select labels from ends) ->> start_id::text as start_labels,
    (select labels from ends) ->> end_id::text as end_labels
    from rows from (unnest(${argument(1, 'bigint[]')}), unnest(${argument(2, 'bigint[]')}),
    jsonb_array_elements(${argument(3, 'jsonb')}))
    with ordinality pairs(start_id, end_id, properties, place)),
    ${insertion(store, 'relationship', COLUMNS, given, options)}`;
}

function endIds(rows: readonly NewRelationship[]): string {
  const ids = new Set<number>();
  for (const { startId, endId } of rows) ids.add(startId).add(endId);
  return arrayText([...ids]);
}
