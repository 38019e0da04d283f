import { sql } from 'kysely';
import { Budget } from '../algorithms/budget.js';
import { LimitError } from '../core/errors.js';
import { readText, type Table } from '../core/records.js';
import type { Snapshot } from '../database/snapshot.js';
import { compile, type Sql } from '../database/statement.js';
import { all, hasLabels, hasType, outputs } from '../query/compile/expressions.js';
import { pack, PackedNumbers, storedNumber } from '../store/searching/packed-numbers.js';
import type { Store } from '../store/store.js';
import { buildBlocks, type Batch } from './build-blocks.js';
import type { Content } from './content.js';
import { Entries } from './entries.js';
import { Names } from './names.js';
import { Topology, withHeadroom } from './topology.js';

const NUMBERS_PER_STATEMENT = 128 * 1024;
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
  for await (const numbers of readPacked(load, 'node', labelSets)) addNodes(topology, numbers);
  const batches: Batch[] = [];
  for await (const numbers of readPacked(load, 'relationship', types)) {
    batches.push(readBatch(topology, numbers));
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

/** The test for the rows that belong to the content. */
export function belongs({ types, labels }: Content, table: Table): Sql {
  if (table === 'node') return all(hasLabels(sql`labels`, labels));
  return all([
    ...hasType(sql`type`, types === 'all' ? [] : types),
    ...hasLabels(sql`start_labels`, labels),
    ...hasLabels(sql`end_labels`, labels),
  ]);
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

/** Each row as its id, its ends if it has any, the code of its labels or type, and its values. */
async function* readPacked(load: Load, table: Table, names: Names): AsyncGenerator<PackedNumbers> {
  const { store, snapshot, content } = load;
  if (names.list.length === 0) return;
  const ids = table === 'node' ? [sql`id`] : [sql`id`, sql`start_id`, sql`end_id`];
  const keys = table === 'node' ? content.nodeProperties : content.weights;
  const floats = keys.map((key) => storedNumber(sql`properties`, key));
  // Only in the caller's read committed transaction can a row have a name that was not counted.
  const code =
    names.list.length === 1
      ? sql`0::bigint`
      : sql`coalesce((${String(names)}::jsonb -> ${NAME[table]})::bigint, 0)`;
  const size = Math.ceil(NUMBERS_PER_STATEMENT / (ids.length + 1 + keys.length));
  for (let after: string | undefined; ;) {
    const later = after === undefined ? sql`true` : sql`id > ${after}::bigint`;
    const columns = outputs([pack([...ids, code], floats), sql`max(id)`, sql`count(*)`]);
    const [row] = await snapshot.run(
      compile(sql`select ${columns} from (select * from ${store.table(table)}
        where ${later} and ${belongs(content, table)} order by id limit ${sql.lit(size)}) batch`),
    );
    yield new PackedNumbers(row?.[0]);
    if (Number(readText(row, 2)) < size) return;
    after = readText(row, 1);
  }
}

function addNodes(topology: Topology, numbers: PackedNumbers): void {
  while (numbers.left > 0) {
    const node = topology.addNode(numbers.integer());
    topology.labels[node] = numbers.integer();
    for (const column of topology.values) column[node] = numbers.float();
    topology.nodeCount++;
  }
}

function readBatch({ index, content }: Topology, numbers: PackedNumbers): Batch {
  const weights = content.weights.length;
  const entries = new Entries(numbers.left / (4 + weights), weights);
  const starts = new Int32Array(entries.capacity);
  let length = 0;
  while (numbers.left > 0) {
    entries.relationship[length] = numbers.integer();
    starts[length] = index.indexOf(numbers.integer());
    entries.target[length] = index.indexOf(numbers.integer());
    entries.type[length] = numbers.integer();
    for (let weight = 0; weight < weights; weight++)
      entries.costs[weight]![length] = numbers.float();
    if (starts[length] !== -1 && entries.target[length] !== -1) length++;
  }
  return { length, starts, entries };
}
