import { checkCount, signalOf, type CallOptions } from '../../core/arguments.js';
import { GraphNode } from '../../core/graph-node.js';
import { GraphRelationship } from '../../core/graph-relationship.js';
import type { GraphSource } from '../../core/graph-source.js';
import type { Path } from '../../core/path.js';
import { idOf, type Reference } from '../../core/reference.js';
import { Expanding, offeredWays, type Expansion } from '../expansion.js';
import { Inquiry, type Memory } from './inquiry.js';
import { gather, pathsOf, type Trace } from './results.js';
import { Ties } from './ties.js';

/** What a search from one node has been told. */
export interface SingleSourceState {
  readonly source: GraphSource;
  readonly startId: number;
  readonly expansion: Expansion;
  readonly maxDepth: number;
}

/**
 * The shortest paths from one node to all others. A question searches only as far as its answer,
 * and the next goes on from there. What was found stays as it was found, until `reset()`.
 */
export class SingleSourceSearch {
  readonly #state: SingleSourceState;
  readonly #memory: Memory;

  /** @internal */
  constructor(state: SingleSourceState, memory?: Memory) {
    this.#state = state;
    this.#memory = memory ?? { progress: undefined, turn: Promise.resolve() };
  }

  /** A new search that also follows these types from start to end. With none, all types. */
  outgoing(...types: string[]): SingleSourceSearch {
    return new Following(this.#state).outgoing(...types);
  }

  /** A new search that also follows these types from end to start. With none, all types. */
  incoming(...types: string[]): SingleSourceSearch {
    return new Following(this.#state).incoming(...types);
  }

  /** A new search that also follows these types either way. With none, all types. */
  both(...types: string[]): SingleSourceSearch {
    return new Following(this.#state).both(...types);
  }

  /** A search for which all beyond this depth is unreachable. It shares this one's progress. */
  maxDepth(depth: number): SingleSourceSearch {
    const maxDepth = checkCount(depth, 'maxDepth()');
    return new SingleSourceSearch({ ...this.#state, maxDepth }, this.#memory);
  }

  /** Forgets the progress, so that the next question sees the graph as it is then. */
  reset(): this {
    this.#memory.progress = undefined;
    return this;
  }

  /** The number of relationships on a shortest path to the node, or `null` if there is none. */
  async costTo(node: Reference, options?: CallOptions): Promise<number | null> {
    const id = this.#idOf(node, 'costTo()');
    return this.#ask(id, signalOf(options, 'costTo()'), async (inquiry) => {
      await inquiry.search();
      return inquiry.depthOf(id) ?? null;
    });
  }

  /** A shortest path to the node, or `null` if there is none. */
  async pathTo(node: Reference, options?: CallOptions): Promise<Path | null> {
    const id = this.#idOf(node, 'pathTo()');
    return (await this.#paths(id, signalOf(options, 'pathTo()'), 1))?.[0] ?? null;
  }

  /** All shortest paths to the node, or `null` if there is none. */
  async pathsTo(node: Reference, options?: CallOptions): Promise<Path[] | null> {
    return this.#paths(this.#idOf(node, 'pathsTo()'), signalOf(options, 'pathsTo()'), Infinity);
  }

  /** Finishes the search, and gives the distance of each node by its id, the nearest first. */
  async distances(options?: CallOptions): Promise<Map<number, number>> {
    return this.#ask(undefined, signalOf(options, 'distances()'), async (inquiry) => {
      await inquiry.search();
      const distances = new Map<number, number>();
      for (const [id, { depth }] of inquiry.progress.reached) {
        if (depth <= this.#state.maxDepth) distances.set(id, depth);
      }
      return distances;
    });
  }

  /**
   * Finishes the search, and gives by each node's id the relationships by which shortest paths
   * enter it. The start has no entry.
   */
  async predecessors(options?: CallOptions): Promise<Map<number, GraphRelationship[]>> {
    const { source, maxDepth } = this.#state;
    return this.#ask(undefined, signalOf(options, 'predecessors()'), async (inquiry) => {
      await inquiry.search();
      const entries = [...inquiry.progress.reached]
        .filter(([, { depth }]) => depth > 0 && depth <= maxDepth)
        .map(([id, { steps }]) => [id, steps.map((step) => step.relationship)] as const);
      const rows = await inquiry.read({ nodes: [], relationships: entries.flatMap((it) => it[1]) });
      const wrap = (id: number): GraphRelationship[] => {
        const record = rows.relationships.get(id);
        return record ? [new GraphRelationship(source.graph, record)] : [];
      };
      return new Map(entries.map(([id, relationships]) => [id, relationships.flatMap(wrap)]));
    });
  }

  /**
   * The nodes that come just before this one on the shortest paths found so far, one for each
   * relationship, or `null` if there are none. It does not move the search on.
   */
  async predecessorNodes(node: Reference, options?: CallOptions): Promise<GraphNode[] | null> {
    const id = this.#idOf(node, 'predecessorNodes()');
    return this.#ask(id, signalOf(options, 'predecessorNodes()'), async (inquiry) => {
      const steps = inquiry.depthOf(id) ? inquiry.progress.reached.get(id)!.steps : [];
      const ids = steps.map((step) => step.from);
      const { nodes } = await inquiry.read({ nodes: [...new Set(ids)], relationships: [] });
      const records = ids.flatMap((from) => nodes.get(from) ?? []);
      if (records.length === 0) return null;
      return records.map((record) => new GraphNode(this.#state.source.graph, record));
    });
  }

  /** Moves the search on by one node. False if none is left within the depth. */
  async advance(options?: CallOptions): Promise<boolean> {
    return this.#ask(undefined, signalOf(options, 'advance()'), (inquiry) => inquiry.step());
  }

  #paths(id: number, signal: AbortSignal | undefined, most: number): Promise<Path[] | null> {
    const { source, startId } = this.#state;
    return this.#ask(id, signal, async (inquiry) => {
      await inquiry.search();
      if (inquiry.depthOf(id) === undefined) return null;
      const { progress, budget } = inquiry;
      const ties = new Ties(startId, id, (node) =>
        progress.reached.get(node)!.steps.slice(0, most),
      );
      const traces: Trace[] = [];
      for (const step of ties.find({ budget, counting: false })) {
        if (step instanceof Promise) await step;
        else if (typeof step !== 'number') traces.push({ ...step, weight: undefined });
      }
      const paths = pathsOf(source.graph, traces, await inquiry.read(gather(traces)));
      return paths.length === 0 ? null : paths;
    });
  }

  #idOf(node: Reference, call: string): number {
    return idOf(node, 'node', this.#state.source.graph, call);
  }

  #ask<T>(
    targetId: number | undefined,
    signal: AbortSignal | undefined,
    question: (inquiry: Inquiry) => Promise<T>,
  ): Promise<T> {
    const subject = { ...this.#state, ways: offeredWays(this.#state.expansion), targetId, signal };
    return Inquiry.ask(this.#memory, subject, question);
  }
}

/** Lends its checked `outgoing`, `incoming` and `both` to a search that takes no expander. */
class Following extends Expanding<SingleSourceSearch> {
  readonly #state: SingleSourceState;

  constructor(state: SingleSourceState) {
    super();
    this.#state = state;
  }

  protected get expansion(): Expansion {
    return this.#state.expansion;
  }

  protected withExpansion(expansion: Expansion): SingleSourceSearch {
    return new SingleSourceSearch({ ...this.#state, expansion });
  }
}
