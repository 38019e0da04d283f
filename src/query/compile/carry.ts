import { sql } from 'kysely';
import type { Sql } from '../../database/statement.js';
import type { Variable } from '../plan.js';
import { column } from './expressions.js';
import { Frame } from './frame.js';

/** The values that a frame's rows take along into an enclosing query. */
export class Carry {
  readonly #frame: Frame;
  readonly #variables: readonly Variable[];
  readonly #names = new Map<Sql, string>();

  constructor(frame: Frame, variables: Iterable<Variable> = frame.variables) {
    this.#frame = frame;
    this.#variables = [...variables].filter((it) => frame.bindings.has(it) || frame.held.has(it));
    const values = [
      ...this.#variables.map((variable) => frame.value(variable)),
      ...frame.order.map((key) => key.value),
      frame.start,
      ...frame.path.map((part) => part.ids),
      ...frame.copies,
    ];
    for (const value of new Set(values)) this.#names.set(value, `v${this.#names.size}`);
  }

  /** The select list that hands them out of the frame. */
  get list(): Sql {
    return sql.join([...this.#names].map(([value, name]) => sql`${value} as ${sql.raw(name)}`));
  }

  /** The select list that passes them on from a source. */
  from(source: string): Sql {
    return sql.join([...this.#names.values()].map((name) => column(source, name)));
  }

  /** A frame like the first, whose values are the columns of `source`, not yet joined. */
  onto(source: string): Frame {
    const inner = this.#frame;
    const columns = new Map([...this.#names].map(([value, name]) => [value, column(source, name)]));
    const moved = (value: Sql): Sql => columns.get(value) ?? value;
    const outer = new Frame(inner.compilation);
    for (const variable of this.#variables) {
      const id = moved(inner.value(variable));
      const { table, optional } = inner.bindings.get(variable) ?? {};
      if (table === undefined) outer.held.set(variable, id);
      else outer.bindings.set(variable, { table, id, optional });
    }
    outer.current = inner.current;
    outer.order = inner.order.map((key) => ({ ...key, value: moved(key.value), indexed: false }));
    outer.start = moved(inner.start);
    outer.path = inner.path.map((part) => ({ ...part, ids: moved(part.ids) }));
    outer.copies = inner.copies.map(moved);
    outer.unique = inner.unique;
    return outer;
  }

  /** A frame that selects from `query`, whose columns are {@link list}. */
  through(query: Sql, source = this.#frame.compilation.name('s')): Frame {
    return this.onto(source).join(sql`(${query}) ${sql.raw(source)}`);
  }
}

/** The frame itself if more can be added to it, or else one that selects from it. */
export function opened(frame: Frame): Frame {
  if (frame.tail === undefined) return frame;
  const carry = new Carry(frame);
  return carry.through(frame.select(carry.list));
}
