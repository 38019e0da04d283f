import { sql } from 'kysely';
import { ANY_LABELS, type LabelTest } from '../../core/labels.js';
import type { Limits } from '../../core/limits.js';
import type { SearchTable, Table } from '../../core/records.js';
import type { Sql } from '../../database/statement.js';
import type { ParameterType } from '../parameter.js';
import type { Step, Variable } from '../plan.js';
import { all, column, hasLabels } from './expressions.js';

/** What follows some steps, as far as it bears on how they are best compiled. */
export interface Sequel {
  /** Whether only the set of rows matters, and not how often each comes. */
  readonly setLike: boolean;
  /** The variables that are still read. */
  readonly reads: ReadonlySet<Variable>;
}

/** Shared by all the parts of one statement. */
export interface Compilation {
  readonly limits: Limits;
  /** The id to start from in the place of the anchor's, when one plan runs for many. */
  readonly owner: Sql | undefined;
  /** Whether a long run of hops counts against `limits.paths`, as that of a chain does. */
  readonly budgetsHops: boolean;
  /** How many times the body of a repeat has been compiled. */
  rounds: number;
  /** How many `exists` lie around the steps that are being compiled. */
  nested: number;
  table(name: Table | SearchTable): Sql;
  /** A name that nothing else in the statement has. */
  name(prefix: string): string;
  /** Compiles steps onto a frame. It is handed down because steps nest inside steps. */
  apply(frame: Frame, steps: readonly Step[], sequel: Sequel): Frame;
}

export interface Binding {
  readonly table: Table;
  readonly id: Sql;
  /** The source that has its columns, once one is joined. */
  readonly row?: string;
  /** Labels that were tested on the relationship, and not yet on the node's own row. */
  readonly impliedLabels?: LabelTest;
  /** Whether the id may be null. */
  readonly optional?: boolean | undefined;
}

export interface SortKey {
  readonly value: Sql;
  readonly type: ParameterType;
  readonly descending: boolean;
  readonly nullable: boolean;
  readonly indexed?: boolean;
}

/** One relationship id of a path, or an array of them. */
export interface PathPart {
  readonly ids: Sql;
  readonly many: boolean;
}

/** One SELECT under construction. A step that cannot be added to it wraps it in another. */
export class Frame {
  bindings = new Map<Variable, Binding>();
  /** The variables that hold a value, rather than a node or a relationship. */
  held = new Map<Variable, Sql>();
  current: Variable = -1;
  order: SortKey[] = [];
  /** How many of the first keys came from the latest run of `orderBy` calls. */
  orderRun = 0;
  /** The first node and the relationships after it, which together tell one row from another. */
  start: Sql = sql`null::bigint`;
  path: PathPart[] = [];
  /** Numbers that tell apart the rows with one path, where a repeat can walk it in several ways. */
  copies: readonly Sql[] = [];
  /** Whether no two rows have the same current id. */
  unique = false;
  /** The clauses from ORDER BY on. Once they are set, nothing can be added. */
  tail: Sql | undefined;
  /** How many subqueries its filters have. */
  subqueries = 0;
  #sources: Sql[] = [];
  #conditions: Sql[] = [];

  constructor(readonly compilation: Compilation) {}

  get currentId(): Sql {
    return this.binding(this.current).id;
  }

  get conditions(): Sql {
    return all(this.#conditions);
  }

  binding(variable: Variable): Binding {
    const binding = this.bindings.get(variable);
    if (binding === undefined) throw new Error(`The plan reads the unbound variable ${variable}.`);
    return binding;
  }

  /** What a variable holds, or else its id. */
  value(variable: Variable): Sql {
    return this.held.get(variable) ?? this.binding(variable).id;
  }

  get variables(): Variable[] {
    return [...this.bindings.keys(), ...this.held.keys()];
  }

  /** Those of the variables that this frame binds. */
  boundAmong(variables: ReadonlySet<Variable>): Variable[] {
    return this.variables.filter((variable) => variables.has(variable));
  }

  /** Binds a variable, and starts the path there. */
  begin(variable: Variable, binding: Binding): this {
    this.bindings.set(variable, binding);
    this.current = variable;
    this.start = binding.id;
    this.path = [];
    this.copies = [];
    return this;
  }

  /** A frame for a subquery, which sees this one's variables and may start at one of them. */
  branch(from?: Variable): Frame {
    const frame = new Frame(this.compilation);
    frame.bindings = new Map(this.bindings);
    frame.held = new Map(this.held);
    return from === undefined ? frame : frame.begin(from, this.binding(from));
  }

  clone(): Frame {
    const copy = Object.assign(new Frame(this.compilation), this);
    copy.bindings = new Map(this.bindings);
    copy.held = new Map(this.held);
    copy.#sources = [...this.#sources];
    copy.#conditions = [...this.#conditions];
    return copy;
  }

  join(source: Sql, on: readonly Sql[] = []): this {
    if (this.#sources.length === 0) {
      this.#sources.push(sql` from ${source}`);
      return this.where(...on);
    }
    this.#sources.push(
      on.length === 0 ? sql` cross join ${source}` : sql` join ${source} on ${all(on)}`,
    );
    return this;
  }

  leftJoin(source: Sql, on: readonly Sql[] = []): this {
    if (this.#sources.length === 0) this.join(sql`(select) ${sql.raw(this.compilation.name('s'))}`);
    this.#sources.push(sql` left join ${source} on ${all(on)}`);
    return this;
  }

  where(...conditions: Sql[]): this {
    this.#conditions.push(...conditions);
    return this;
  }

  /** The source with a variable's columns. A node that is only passed through never gets one. */
  row(variable: Variable): string {
    const binding = this.binding(variable);
    if (binding.row !== undefined) return binding.row;
    const row = this.compilation.name(binding.table === 'node' ? 'n' : 'r');
    const source = sql`${this.compilation.table(binding.table)} ${sql.raw(row)}`;
    this[binding.optional ? 'leftJoin' : 'join'](source, [
      sql`${column(row, 'id')} = ${binding.id}`,
    ]);
    this.bindings.set(variable, { ...binding, row });
    return row;
  }

  /** The same for a filter, with the labels stated again so that their indexes can serve it. */
  searchedRow(variable: Variable): string {
    const row = this.row(variable);
    const { impliedLabels = ANY_LABELS, ...binding } = this.binding(variable);
    this.bindings.set(variable, binding);
    this.where(...hasLabels(column(row, 'labels'), impliedLabels));
    return row;
  }

  select(list: Sql): Sql {
    const where = this.#conditions.length === 0 ? sql`` : sql` where ${all(this.#conditions)}`;
    return sql`select ${list}${sql.join(this.#sources, sql``)}${where}${this.tail ?? sql``}`;
  }
}
