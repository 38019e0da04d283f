import { sql } from 'kysely';
import { withRoom, type Adjacency, type NodeIndex } from '../core/adjacency.js';
import { LimitError } from '../core/errors.js';
import type { Link } from '../core/link.js';
import { readId } from '../core/records.js';
import { arrayText, type Sql } from '../database/statement.js';
import { all, argument, comparable } from '../query/compile/expressions.js';
import { linkSource } from '../query/compile/hop.js';
import type { Store } from './store.js';

/** What the two sides of one search share. */
export interface Search {
  readonly store: Store;
  readonly nodes: NodeIndex;
  /** The property that holds each relationship's cost, if costs are wanted. */
  readonly costKey: string | undefined;
  readonly signal: AbortSignal | undefined;
  /** Relationships read so far. */
  steps: number;
}

const UNLOADED = -1;

/** Adjacency that is read from the database as a search goes, one frontier per statement. */
export class DatabaseAdjacency implements Adjacency {
  begin = new Int32Array(0);
  end = new Int32Array(0);
  target = new Int32Array(0);
  relationship = new Float64Array(0);
  cost = new Float64Array(0);
  readonly #search: Search;
  readonly #link: Link;
  #length = 0;

  constructor(search: Search, link: Link) {
    this.#search = search;
    this.#link = link;
  }

  has(node: number): boolean {
    return (this.begin[node] ?? UNLOADED) !== UNLOADED;
  }

  async load(frontier: readonly number[]): Promise<void> {
    const { store, nodes, costKey, signal } = this.#search;
    const wanted = [...new Set(frontier)].filter((node) => !this.has(node));
    const ids = arrayText(wanted.map((node) => nodes.ids[node] ?? null));
    const key = `frontier ${JSON.stringify([this.#link, costKey])}`;
    const statement = store.plans.template(key, [ids], () => this.#query());
    const rows = await store.database.run(statement, { signal });
    this.begin = withRoom(this.begin, nodes.ids.length, UNLOADED);
    this.end = withRoom(this.end, nodes.ids.length);
    wanted.forEach((node, at) => this.#add(node, rows[at]?.[0]?.split(',') ?? []));
  }

  /** One text per node, since a row per relationship costs several times more to send and parse. */
  #query(): Sql {
    const { store, costKey } = this.#search;
    const { source, near, far, conditions } = linkSource(
      store.table('relationship'),
      this.#link,
      'r',
    );
    const cost = costKey && comparable(sql`r.properties`, costKey, 'number');
    const fields = cost ? sql` || ',' || coalesce((${cost})::text, 'NaN')` : sql``;
    return sql`select (select string_agg(entry, ',') from (
      select ${far} || ',' || r.id${fields} as entry from ${source}
      where ${all([sql`${near} = frontier.id`, ...conditions])}
      order by ${far}, r.id limit ${sql.lit(store.limits.searchSteps + 1)}) entries) as entries
      from unnest(${argument(0, 'bigint[]')}) with ordinality frontier(id, place) order by place`;
  }

  #add(node: number, fields: readonly string[]): void {
    const search = this.#search;
    const width = search.costKey === undefined ? 2 : 3;
    const count = fields.length / width;
    const budget = search.store.limits.searchSteps;
    if ((search.steps += count) > budget) {
      throw new LimitError(
        `The search followed more than ${budget} relationships. Bound it, or raise limits.searchSteps.`,
      );
    }
    let place = (this.begin[node] = this.#length);
    this.#length = this.end[node] = place + count;
    this.target = withRoom(this.target, this.#length);
    this.relationship = withRoom(this.relationship, this.#length);
    if (width === 3) this.cost = withRoom(this.cost, this.#length);
    for (let at = 0; at < fields.length; at += width, place++) {
      this.target[place] = search.nodes.indexOf(readId(fields[at]));
      this.relationship[place] = readId(fields[at + 1]);
      if (width === 3) this.cost[place] = Number(fields[at + 2]);
    }
  }
}
