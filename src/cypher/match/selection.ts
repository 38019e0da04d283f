import { readId, readRecord, RECORD_COLUMNS, type Row } from '../../core/records.js';
import type { Variable } from '../../query/plan.js';
import type { Group, StoredTerm, Term } from '../../query/table-plan.js';
import type { Context } from '../expressions/context.js';
import { NodeValue, PathValue, RelationshipValue, type Entity } from '../values/entities.js';
import type { Value } from '../values/value.js';
import type { Need } from './needs.js';
import type { NamedPath } from './pattern-graph.js';
import type { Draft, Element, Meaning, Run } from './translate/draft.js';
import { lengthOf } from './translate/subjects.js';

/** Makes a value of some of a row's columns. */
export type Reader<T = Value> = (row: Row, context: Context) => T;

/** Past this many properties, it is cheaper to read them all. */
const MOST_KEYS = 8;

/**
 * The columns that a statement gives, and the readers that make variables of them. An entity of
 * which only parts are read holds only those. No result can show it: that would need it whole.
 */
export class Selection {
  readonly terms: Term[] = [];
  readonly #draft: Draft;
  /** How properties are told apart, if rows are to be merged by all that is selected. */
  readonly #merging: 'spelled' | 'canonical' | undefined;
  readonly #kept = new Set<Variable>();
  readonly #values = new Map<string, Group['values'][number]>();

  constructor(draft: Draft, merging: 'spelled' | 'canonical' | undefined) {
    this.#draft = draft;
    this.#merging = merging;
  }

  get groupKeys(): Pick<Group, 'keep' | 'values'> {
    return { keep: [...this.#kept].map((of) => ({ of })), values: [...this.#values.values()] };
  }

  /** @returns The place of the column. */
  add(term: Term): number {
    return this.terms.push(term) - 1;
  }

  /** Keeps rows apart that differ in a variable. */
  keep(of: Variable): Term {
    this.#kept.add(of);
    return { kind: 'variable', of };
  }

  /** A term as it is read once rows are merged. Unless its variable is kept, they merge by it. */
  merged(term: Term): Term {
    const source = 'value' in term ? term.value : term;
    if (this.#merging === undefined || ('of' in source && this.#kept.has(source.of))) return term;
    const key = JSON.stringify(term);
    const known = this.#values.get(key) ?? { as: this.#draft.inputs.nextVariable(), value: term };
    this.#values.set(key, known);
    return { kind: 'variable', of: known.as };
  }

  reader(meaning: Meaning, need: Need): Reader {
    if (meaning.kind !== 'path' && meaning.kind !== 'run') return this.#element(meaning, need);
    if (need.keys.size > 0 || need.aspects.size > 1 || !need.aspects.has('length')) {
      return meaning.kind === 'run' ? this.#run(meaning) : this.#path(meaning);
    }
    const at = this.add(this.merged(lengthOf(meaning, this.#draft)));
    return (row) => {
      if (row[at] === null) return null;
      const relationships = Array<RelationshipValue>(Number(row[at])).fill(NO_RELATIONSHIP);
      return meaning.kind === 'run' ? relationships : new PathValue([], relationships);
    };
  }

  #element(element: Element, { aspects, keys }: Need): Reader<Entity | null> {
    const isWide = keys.size > MOST_KEYS && this.#merging === undefined;
    const isOdd = aspects.has('length') || [...keys].some((key) => key.includes('\0'));
    if (aspects.has('whole') || isWide || isOdd) return this.#whole(element);
    const { as: of, kind } = element;
    const idAt = aspects.has('identity') ? this.add(this.keep(of)) : undefined;
    const name = { kind: 'column', of, name: kind === 'node' ? 'labels' : 'type' } as const;
    const nameAt = aspects.has('name') ? this.add(this.merged(name)) : undefined;
    const properties = [...keys].map((key) => {
      const at = this.add(this.#property({ kind: 'stored', of, key }));
      return { at, prefix: `${JSON.stringify(key)}:` };
    });
    // With neither, a null has the same properties as an entity that lacks them.
    const presentAt = idAt ?? nameAt;
    return (row) => {
      if (presentAt !== undefined && row[presentAt] === null) return null;
      let text = '';
      for (const { at, prefix } of properties) {
        if (row[at] !== null) text += `${text && ','}${prefix}${row[at]}`;
      }
      const id = idAt === undefined ? 0 : readId(row[idAt]);
      return partial(kind, id, `{${text}}`, (nameAt === undefined ? null : row[nameAt]) ?? '');
    };
  }

  #property(value: StoredTerm): Term {
    const merging = this.#kept.has(value.of) ? undefined : this.#merging;
    return merging === undefined ? value : this.merged({ kind: merging, value });
  }

  #whole({ as: of, kind }: Element): Reader<Entity | null> {
    this.keep(of);
    const [at = 0] = RECORD_COLUMNS[kind].map((name) => this.add({ kind: 'column', of, name }));
    return (row, context) => (row[at] === null ? null : entityOf(kind, row, at, context));
  }

  #along(of: Variable, table: Element['kind']): Reader<Entity[]> {
    const at = this.add({ kind: 'along', of, table });
    // The column is a JSON list of rows, and null for an empty one.
    return (row, context) =>
      (JSON.parse(row[at] ?? '[]') as Row[]).map((record) => entityOf(table, record, 0, context));
  }

  #run({ as, optional, reversed }: Run): Reader<Entity[] | null> {
    const ids = this.keep(as);
    const idsAt = optional ? this.add(ids) : undefined;
    const read = this.#along(as, 'relationship');
    return (row, context) => {
      if (idsAt !== undefined && row[idsAt] === null) return null;
      return reversed ? read(row, context).reverse() : read(row, context);
    };
  }

  #path({ start, edges }: NamedPath): Reader<PathValue> {
    const draft = this.#draft;
    const first = this.#whole(draft.element(start));
    const legs = edges.map(({ name, range, right }) => {
      if (!range) return [name, right].map((it) => asList(this.#whole(draft.element(it))));
      const run = draft.run(name);
      return [this.#run(run), this.#along(run.as, 'node')];
    });
    // No part of a named path is optional, and each reader gives entities of its own table.
    return (row, context) => {
      const [nodes, relationships] = [
        [first(row, context) as NodeValue],
        [] as RelationshipValue[],
      ];
      for (const [links, stops] of legs) {
        const byId = new Map((stops!(row, context) as NodeValue[]).map((it) => [it.id, it]));
        for (const relationship of links!(row, context) as RelationshipValue[]) {
          const { startId, endId } = relationship.record;
          nodes.push(byId.get(nodes.at(-1)!.id === startId ? endId : startId)!);
          relationships.push(relationship);
        }
      }
      return new PathValue(nodes, relationships);
    };
  }
}

function asList(read: Reader<Entity | null>): Reader<(Entity | null)[]> {
  return (row, context) => [read(row, context)];
}

function entityOf(table: Element['kind'], row: Row, at: number, context: Context): Entity {
  return table === 'node'
    ? context.node(readRecord(table, row, at))
    : context.relationship(readRecord(table, row, at));
}

function partial(table: Element['kind'], id: number, properties: string, name: string): Entity {
  return table === 'node'
    ? new NodeValue({ id, version: 0, properties, labels: name })
    : new RelationshipValue({ id, version: 0, properties, type: name, startId: 0, endId: 0 });
}

/** Fills a list or a path of which only the length is read. */
const NO_RELATIONSHIP = partial('relationship', 0, '{}', '') as RelationshipValue;
