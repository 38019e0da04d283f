import { setImmediate as nextTurn } from 'node:timers/promises';
import { sql } from 'kysely';
import { Budget } from '../algorithms/budget.js';
import { LimitError } from '../core/errors.js';
import { readText, type Row, type Table } from '../core/records.js';
import type { Snapshot } from '../database/snapshot.js';
import { compile, type Sql } from '../database/statement.js';
import { outputs } from '../query/compile/expressions.js';
import { belongs } from '../store/searching/belongs.js';
import { gathered, numberText, readIds, readNumbers } from '../store/searching/columns.js';
import type { Store } from '../store/store.js';
import { buildBlocks, type Batch } from './build-blocks.js';
import type { Content } from './content.js';
import { Entries } from './entries.js';
import { Names } from './names.js';
import { Topology, withHeadroom } from './topology.js';

const NUMBERS_PER_STATEMENT = 256 * 1024;
/** Places are 32-bit, and a relationship takes two with their spare room. */
const MOST_RELATIONSHIPS = 800_000_000;
const NAME = { node: sql`labels`, relationship: sql`type` };

interface Load {
  readonly store: Store;
  readonly snapshot: Snapshot;
  readonly content: Content;
}

/** Reads a part of the graph into memory, having first counted it against the limit. */
export async function loadTopology(load: Load, signal: AbortSignal | undefined): Promise<Topology> {
  const { store, content } = load;
  const [labelSets, types] = [new Names(), new Names()];
  const nodes = await count(load, 'node', labelSets);
  const relationships = await count(load, 'relationship', types);
  checkSize(store, Topology.bytesFor(content, nodes, relationships), nodes, relationships);

  const topology = new Topology(content, withHeadroom(nodes), undefined, types, labelSets);
  for await (const columns of readColumns(load, 'node', labelSets)) addNodes(topology, columns);
  const batches: Batch[] = [];
  for await (const columns of readColumns(load, 'relationship', types)) {
    batches.push(readBatch(topology, columns));
  }
  await buildBlocks(topology, batches, new Budget(Infinity, signal));
  return topology;
}

export function checkSize(store: Store, bytes: number, nodes: number, relationships: number): void {
  const limit = store.limits.projectionBytes;
  if (bytes <= limit && relationships <= MOST_RELATIONSHIPS) return;
  const advice =
    relationships > MOST_RELATIONSHIPS
      ? `The most relationships is ${MOST_RELATIONSHIPS}. Name fewer types.`
      : `limits.projectionBytes is ${limit}. Name fewer types or properties, or raise it.`;
  throw new LimitError(
    `Holding ${nodes} nodes and ${relationships} relationships in memory takes up to ${bytes} ` +
      `bytes. ${advice}`,
  );
}

/** Counts the rows, and notes their labels or types. */
async function count(
  { store, snapshot, content }: Load,
  table: Table,
  names: Names,
): Promise<number> {
  const rows = await snapshot.run(
    compile(sql`select ${outputs([NAME[table], sql`count(*)`])} from ${store.table(table)}
      where ${belongs(content, table)} group by ${NAME[table]}`),
  );
  for (const row of rows) names.codeOf(readText(row));
  return rows.reduce((sum, row) => sum + Number(readText(row, 1)), 0);
}

/** Some rows, in the order of their ids. */
interface Columns {
  readonly ids: Float64Array;
  /** Of their labels or types. Empty where all are 0. */
  readonly codes: Float64Array;
  /** Of relationships: the ids of their starts, and of their ends. */
  readonly ends: readonly Float64Array[];
  readonly values: readonly Float64Array[];
}

/** The server works on each batch while the one before it is parsed. */
async function* readColumns(load: Load, table: Table, names: Names): AsyncGenerator<Columns> {
  const { store, snapshot, content } = load;
  if (names.list.length === 0) return;
  const ends = table === 'node' ? [] : [sql`start_id`, sql`end_id`];
  const keys = table === 'node' ? content.nodeProperties : content.weights;
  const size = Math.ceil(NUMBERS_PER_STATEMENT / (2 + ends.length + keys.length));
  const fields = [...ends, ...keys.map((key) => numberText(sql`properties`, key))];
  // Only in the caller's read committed transaction can a row have a name that was not counted.
  const code = sql`coalesce((${String(names)}::jsonb -> ${NAME[table]})::integer, 0)`;
  const codes = names.list.length === 1 ? sql`null` : gathered(code);
  const columns = outputs([gathered(sql`id`), codes, ...fields.map(gathered)]);
  const ask = (later: Sql): Promise<Row[]> =>
    snapshot.run(
      compile(sql`select ${columns} from (select * from ${store.table(table)}
        where ${later} and ${belongs(content, table)} order by id limit ${sql.lit(size)}) batch`),
    );
  for (let next: Promise<Row[]> | undefined = ask(sql`true`); next !== undefined;) {
    const [[idTexts, codeTexts, ...rest] = []]: Row[] = await next;
    const ids: Float64Array = readIds(idTexts);
    next = ids.length < size ? undefined : ask(sql`id > ${ids.at(-1)}::bigint`);
    // Lets the statement go out. If it fails, that is thrown when its rows are asked for.
    await Promise.race([next?.catch(() => undefined), nextTurn()]);
    yield {
      ids,
      codes: readIds(codeTexts),
      ends: rest.slice(0, ends.length).map(readIds),
      values: rest.slice(ends.length).map(readNumbers),
    };
  }
}

function addNodes(topology: Topology, { ids, codes, values }: Columns): void {
  const first = topology.size;
  for (let at = 0; at < ids.length; at++) topology.addNode(ids[at]!);
  topology.labels.fill(0, first, topology.size).set(codes, first);
  topology.values.forEach((column, key) => column.set(values[key]!, first));
  topology.nodeCount = topology.size;
}

function readBatch({ index }: Topology, { ids, codes, ends, values }: Columns): Batch {
  const entries = new Entries(ids.length, values.length);
  const starts = new Int32Array(ids.length);
  entries.relationship.set(ids);
  entries.type.set(codes);
  entries.costs.forEach((column, weight) => column.set(values[weight]!));
  const [startIds, endIds] = [ends[0]!, ends[1]!];
  let length = 0;
  for (let at = 0; at < ids.length; at++) {
    if (length < at) entries.take(entries, at, at + 1, length);
    starts[length] = index.indexOf(startIds[at]!);
    entries.target[length] = index.indexOf(endIds[at]!);
    // As above, an end can be missing only where the state is not pinned.
    if (starts[length] !== -1 && entries.target[length] !== -1) length++;
  }
  return { length, starts, entries };
}
