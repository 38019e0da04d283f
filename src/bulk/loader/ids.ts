import { sql } from 'kysely';
import { readId, type Table } from '../../core/records.js';
import { compile } from '../../database/statement.js';
import { argument, literal, outputs } from '../../query/compile/expressions.js';
import type { Channel } from './channel.js';

const SMALLEST_BLOCK = 16;
const LARGEST_BLOCK = 16_384;

/** Takes ids from a table's sequence. With other writers about, they may not be consecutive. */
export async function nextIds(channel: Channel, table: Table, count: number): Promise<number[]> {
  if (count === 0) return [];
  const runs = await channel.runTemplate(`next ${table} ids`, [count], () => {
    const sequence = literal(compile(sql.id(channel.store.schema, `${table}_id_seq`)).sql);
    return sql`select ${outputs([sql`min(id)`, sql`max(id)`])} from (
      select nextval(${sequence}) as id, place
      from generate_series(1, ${argument(0, 'bigint')}) place) taken
      group by id - place order by min(id)`;
  });
  const ids: number[] = [];
  for (const run of runs) {
    for (let id = readId(run[0]), last = readId(run[1]); id <= last; id++) ids.push(id);
  }
  return ids;
}

/** Ids for new nodes, in blocks that grow with the load, so that a small one leaves few unused. */
export class NodeIds {
  #ids: number[] = [];
  #next = 0;
  #reserved = 0;

  get left(): number {
    return this.#ids.length - this.#next;
  }

  take(): number {
    const id = this.#ids[this.#next++];
    if (id === undefined) throw new RangeError('No id was reserved for this node.');
    return id;
  }

  /** Makes sure that so many are left. */
  async reserve(channel: Channel, count: number): Promise<void> {
    if (this.left >= count) return;
    const block = Math.min(Math.max(this.#reserved, SMALLEST_BLOCK), LARGEST_BLOCK);
    const fresh = await nextIds(channel, 'node', Math.max(block, count - this.left));
    this.#ids = this.#ids.slice(this.#next).concat(fresh);
    this.#next = 0;
    this.#reserved += fresh.length;
  }
}
