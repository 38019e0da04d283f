import { sql } from 'kysely';
import { nameFault } from '../core/arguments.js';
import { decodeLabels, encodeLabels } from '../core/labels.js';
import { readText, TABLES, type Table } from '../core/records.js';
import { arrayText, type Sql } from '../database/statement.js';
import type { Store } from '../store/store.js';
import type { Inspection, RowFault } from './inspection.js';
import { valueFaults } from './values.js';

/** All that can be wrong with nodes and relationships, whatever is declared. */
export async function rowFaults(inspection: Inspection): Promise<RowFault[]> {
  const { store } = inspection;
  return [
    ...TABLES.map((table) => badIds(store, table)),
    {
      invariant: 'labels',
      table: 'node',
      rows: await withBadText(inspection, 'node', sql`labels`, areLabels),
      fault: 'have labels that are not in their stored form',
      advice: 'Write them sorted, each once and between colons, as in :Person:Student:.',
    },
    {
      invariant: 'types',
      table: 'relationship',
      rows: await withBadText(inspection, 'relationship', sql`type`, isName),
      fault: 'have a type that is empty or too long',
      advice: 'Give them another.',
    },
    ...(['start', 'end'] as const).flatMap((side) => badEnds(store, side)),
    ...TABLES.flatMap((table) => valueFaults(store, table)),
  ];
}

function badIds(store: Store, table: Table): RowFault {
  const most = sql.lit(Number.MAX_SAFE_INTEGER);
  return {
    invariant: 'ids',
    table,
    rows: sql`select id from ${store.table(table)} group by id
      having count(*) > 1 or id not between -${most} and ${most}`,
    fault: "have an id that is used twice, or is outside JavaScript's safe integers",
    advice: 'Give them new ids.',
  };
}

function badEnds(store: Store, side: 'start' | 'end'): RowFault[] {
  const [node, relationship] = [store.table('node'), store.table('relationship')];
  const [id, labels] = [sql.raw(`r.${side}_id`), sql.raw(`r.${side}_labels`)];
  return [
    {
      invariant: 'ends',
      table: 'relationship',
      rows: sql`select r.id from ${relationship} r
        where not exists (select from ${node} n where n.id = ${id})`,
      fault: `${side} at a node that does not exist`,
      advice: 'Delete them.',
    },
    {
      invariant: 'end labels',
      table: 'relationship',
      rows: sql`select r.id from ${relationship} r join ${node} n on n.id = ${id}
        where n.labels is distinct from ${labels}`,
      fault: `have ${side}_labels that are not their node's`,
      advice: "Set them to the node's labels.",
    },
  ];
}

/** A graph has few distinct texts, so they are judged here, by the code that writes them. */
async function withBadText(
  { store, run }: Inspection,
  table: Table,
  column: Sql,
  isGood: (text: string) => boolean,
): Promise<Sql> {
  const texts = await run(
    sql`select ${column}::text from ${store.table(table)} group by ${column}`,
  );
  const bad = texts.map((row) => readText(row)).filter((text) => !isGood(text));
  return sql`select id from ${store.table(table)}
    where coalesce(${column}, '') = any(${arrayText(bad)}::text[]) and ${sql.lit(bad.length > 0)}`;
}

function areLabels(text: string): boolean {
  const labels = decodeLabels(text);
  return encodeLabels(labels) === text && labels.every(isName);
}

function isName(text: string): boolean {
  return nameFault(text) === undefined;
}
