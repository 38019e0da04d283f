import { Budget } from '../../../algorithms/budget.js';
import { bounded } from '../../../algorithms/paths/bounded.js';
import { gather, traceOf, type Trace } from '../../../algorithms/paths/results.js';
import type { Finding } from '../../../algorithms/paths/route.js';
import { Search, type Setting } from '../../../algorithms/paths/search.js';
import { shortest } from '../../../algorithms/paths/shortest.js';
import type { Adjacency } from '../../../core/adjacency.js';
import type { GraphView, OpenView } from '../../../core/graph-source.js';
import { ANY_LABELS } from '../../../core/labels.js';
import { joinTypes, waysOf, type Ways } from '../../../core/ways.js';
import type { Context } from '../../expressions/context.js';
import { PathValue } from '../../values/entities.js';
import type { Edge } from '../pattern-graph.js';
import { PassableView, type Gate } from './passable.js';

/** One pair of nodes to search between. */
export interface Errand {
  readonly startId: number;
  readonly endId: number;
  readonly gate: Gate | undefined;
}

/** A path, after the place of its errand. */
export type Found = readonly [errand: number, path: PathValue];

export interface Job {
  readonly errands: readonly Errand[];
  readonly edge: Edge;
  readonly least: number;
  readonly most: number;
  /** Whether ties are wanted. */
  readonly all: boolean;
  passes(found: readonly Found[]): Promise<boolean[]>;
}

/** A search that still lacks adjacency after this many shared reads goes on by itself. */
const SHARED_ROUNDS = 12;

/** The shortest paths that pass, for each errand in turn. All the searches share one view. */
export async function findShortest(job: Job, context: Context): Promise<Found[]> {
  const { errands, edge, least, most } = job;
  if (errands.length === 0 || least > most) return [];
  const ways = waysOf({ direction: edge.direction, types: edge.types, labels: ANY_LABELS });
  const nodes = [...new Set(errands.flatMap(({ startId, endId }) => [startId, endId]))];
  const types = joinTypes(ways.out, ways.in);
  const view = await context.sources.open({ nodes, types, signal: context.signal });
  try {
    return await new Searches(job, ways, view, context).run();
  } finally {
    await view.close();
  }
}

class Searches {
  readonly #views = new Map<Gate | undefined, PassableView>();

  constructor(
    readonly job: Job,
    readonly ways: Ways,
    readonly view: OpenView,
    readonly context: Context,
  ) {}

  async run(): Promise<Found[]> {
    const { all } = this.job;
    const nearest = await this.#nearest(await this.#possible());
    const found = await this.#passing(nearest);
    const served = new Set(found.map(([errand]) => errand));
    for (const [errand, { relationships }] of nearest) {
      if (served.has(errand)) continue;
      served.add(errand);
      const longer = await this.#further(errand, relationships.length + (all ? 1 : 0));
      for (const it of all ? longer : longer.slice(0, 1)) found.push(it);
    }
    return found.sort(([a], [b]) => a - b);
  }

  /** A node has no shortest path to itself but the empty one, and the ends must pass their gate. */
  async #possible(): Promise<number[]> {
    const { errands, least } = this.job;
    const ends = new Map<Gate, number[]>();
    for (const { gate, startId, endId } of errands) {
      if (gate && !ends.has(gate)) ends.set(gate, []);
      if (gate) ends.get(gate)?.push(startId, endId);
    }
    for (const [gate, nodes] of ends) {
      const view = new PassableView(this.view, gate, this.context);
      this.#views.set(gate, view);
      await view.judge({ nodes, relationships: [] });
    }
    return [...errands.keys()].filter((at) => {
      const { gate, startId, endId } = errands[at]!;
      const admits = (id: number): boolean => this.#views.get(gate)?.admits('node', id) ?? true;
      return (startId !== endId || least === 0) && admits(startId) && admits(endId);
    });
  }

  /**
   * Each search runs until it lacks adjacency. What all of them lack is then read at once, and they
   * start again, so the statements go by the depth of the paths and not by their number.
   */
  async #nearest(errands: readonly number[]): Promise<(readonly [number, Trace])[]> {
    const { most, all } = this.job;
    const traces: (readonly [number, Trace])[] = [];
    for (let round = 0, open = errands; open.length > 0; round++) {
      const lacking: Lacking = new Map();
      const shares = open.length > 1 && round < SHARED_ROUNDS;
      const stopped: number[] = [];
      for (const errand of open) {
        const setting = this.#setting(errand);
        const search = shares ? new Scout(setting, lacking) : new Search(setting);
        const found = await this.#collect(search, shortest(search, most), all ? Infinity : 1);
        if (search instanceof Scout && search.isStopped) stopped.push(errand);
        else for (const trace of found) this.context.hold(traces.push([errand, trace]));
      }
      for (const [adjacency, nodes] of lacking) await adjacency.load(nodes);
      open = stopped;
    }
    return traces;
  }

  /** Where no path of the least length passes, every longer one is tried, a length at a time. */
  async #further(errand: number, from: number): Promise<Found[]> {
    const setting = this.#setting(errand);
    const trails = (least: number, most: number, limit: number): Promise<Trace[]> => {
      const search = new Search(setting);
      return this.#collect(search, bounded(search, { least, most, trails: true }), limit);
    };
    for (let length = Math.max(from, this.job.least); length <= this.job.most; length++) {
      const traces = await trails(length, length, Infinity);
      const found = await this.#passing(traces.map((trace) => [errand, trace]));
      if (found.length > 0) return found;
      if (traces.length === 0 && (await trails(length, this.job.most, 1)).length === 0) break;
    }
    return [];
  }

  #setting(errand: number): Setting {
    const { startId, endId, gate } = this.job.errands[errand]!;
    const view: GraphView = this.#views.get(gate) ?? this.view;
    const budget = new Budget(this.context.store.limits.searchSteps, this.context.signal);
    const [start, goal] = [view.indexOf(startId), view.indexOf(endId)];
    const { ways } = this;
    return {
      view,
      start,
      goal,
      ways,
      budget,
      counting: false,
      costs: undefined,
      judged: undefined,
    };
  }

  async #collect(search: Search, finding: Finding, limit: number): Promise<Trace[]> {
    const traces: Trace[] = [];
    try {
      for (const step of finding) {
        this.context.tick();
        if (search instanceof Scout && search.isStopped) break;
        if (step instanceof Promise) await step;
        else if (typeof step !== 'number') traces.push(traceOf(search.view, step, false));
        this.context.hold(traces.length);
        if (traces.length === limit) break;
      }
      return traces;
    } finally {
      search.end();
    }
  }

  /** A path is left out if a row of it has gone, as one can where the state is not pinned. */
  async #passing(traces: readonly (readonly [number, Trace])[]): Promise<Found[]> {
    const { context, job } = this;
    const long = traces.filter(([, { relationships }]) => relationships.length >= job.least);
    const records = await this.view.read(gather(long.map(([, trace]) => trace)));
    const found = long.flatMap(([errand, trace]): Found[] => {
      const nodes = trace.nodes.flatMap((id) => records.nodes.get(id) ?? []);
      const links = trace.relationships.flatMap((id) => records.relationships.get(id) ?? []);
      if (nodes.length + links.length < 2 * trace.relationships.length + 1) return [];
      const path = new PathValue(
        nodes.map((it) => context.node(it)),
        links.map((it) => context.relationship(it)),
      );
      return [[errand, path]];
    });
    const verdicts = await job.passes(found);
    return found.filter((_, at) => verdicts[at]);
  }
}

type Lacking = Map<Adjacency, Set<number>>;

/** A search that notes what it would read, and is then to be given up. */
class Scout extends Search {
  isStopped = false;

  constructor(
    setting: Setting,
    readonly lacking: Lacking,
  ) {
    super(setting);
  }

  override load(adjacency: Adjacency, nodes: Iterable<number>): Promise<void> {
    const wanted = this.lacking.get(adjacency) ?? new Set();
    for (const node of nodes) wanted.add(node);
    this.lacking.set(adjacency, wanted);
    this.isStopped = true;
    return Promise.resolve();
  }
}
