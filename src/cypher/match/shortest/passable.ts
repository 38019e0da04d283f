import type { Adjacency } from '../../../core/adjacency.js';
import type { ElementIds, GraphView, OpenView } from '../../../core/graph-source.js';
import { GrowingLists } from '../../../core/growing-lists.js';
import type { Table } from '../../../core/records.js';
import type { Ways } from '../../../core/ways.js';
import type { Context } from '../../expressions/context.js';
import type { Entity } from '../../values/entities.js';

/** Decides which nodes and relationships a path may have. */
export interface Gate {
  /** It lets all of any other table through. */
  readonly tables: ReadonlySet<Table>;
  admits(entities: readonly Entity[]): Promise<boolean[]>;
}

/** A view of only what a gate admits. Each element is read and judged once. */
export class PassableView implements GraphView {
  readonly #view: OpenView;
  readonly #gate: Gate;
  readonly #context: Context;
  readonly #verdicts = {
    node: new Map<number, boolean>(),
    relationship: new Map<number, boolean>(),
  };
  readonly #adjacencies = new Map<Adjacency, Adjacency>();

  constructor(view: OpenView, gate: Gate, context: Context) {
    this.#view = view;
    this.#gate = gate;
    this.#context = context;
  }

  get size(): number {
    return this.#view.size;
  }

  indexOf(id: number): number {
    return this.#view.indexOf(id);
  }

  idOf(node: number): number {
    return this.#view.idOf(node);
  }

  nodeValues(key: string): Float64Array {
    return this.#view.nodeValues(key);
  }

  adjacency(ways: Ways): Adjacency {
    const plain = this.#view.adjacency(ways);
    const adjacency = this.#adjacencies.get(plain) ?? new PassableAdjacency(plain, this);
    this.#adjacencies.set(plain, adjacency);
    return adjacency;
  }

  /** Of one that has been judged. */
  admits(table: Table, id: number): boolean {
    return !this.#gate.tables.has(table) || this.#verdicts[table].get(id) === true;
  }

  async judge({ nodes, relationships }: ElementIds): Promise<void> {
    const fresh = (table: Table, ids: readonly number[]): number[] =>
      this.#gate.tables.has(table)
        ? [...new Set(ids)].filter((id) => !this.#verdicts[table].has(id))
        : [];
    const records = await this.#view.read({
      nodes: fresh('node', nodes),
      relationships: fresh('relationship', relationships),
    });
    const entities = [
      ...Array.from(records.nodes.values(), (it) => this.#context.node(it)),
      ...Array.from(records.relationships.values(), (it) => this.#context.relationship(it)),
    ];
    const verdicts = await this.#gate.admits(entities);
    entities.forEach(({ table, id }, at) => this.#verdicts[table].set(id, verdicts[at] === true));
  }
}

class PassableAdjacency extends GrowingLists implements Adjacency {
  constructor(
    readonly plain: Adjacency,
    readonly view: PassableView,
  ) {
    super(false);
  }

  has(node: number): boolean {
    return this.isFilled(node);
  }

  async load(given: Iterable<number>): Promise<void> {
    const { plain, view } = this;
    const frontier = [...new Set(given)].filter((node) => !this.has(node));
    await plain.load(frontier);
    const places = frontier.map((node) => {
      const [begin, end] = plain.has(node) ? [plain.begin[node]!, plain.end[node]!] : [0, 0];
      return Array.from({ length: end - begin }, (_, at) => begin + at);
    });
    const farId = (at: number): number => view.idOf(plain.target[at]!);
    const all = places.flat();
    await view.judge({
      nodes: all.map(farId),
      relationships: all.map((at) => plain.relationship[at]!),
    });
    for (const [turn, node] of frontier.entries()) {
      this.start(node, places[turn]!.length);
      for (const at of places[turn]!) {
        const id = plain.relationship[at]!;
        if (view.admits('relationship', id) && view.admits('node', farId(at))) {
          this.push(plain.target[at]!, id, NaN);
        }
      }
      this.finish(node);
    }
  }
}
