import type { GraphSource, WholeGraph } from '../../core/graph-source.js';
import { checkMapSize, columnMap } from './column-map.js';
import type { Request } from './request.js';
import type { AnalyticsStorage, Column } from './storage.js';
import { withWeights } from './weights.js';
import { Work } from './work.js';

export type Analysis<T> = (graph: WholeGraph, work: Work) => Promise<T>;

export interface Outcome<T> {
  readonly result: T;
  /** What the option `write` stores, if anything. */
  readonly column: Column | undefined;
}

/** Takes an analysis through its phases: reading the graph, computing, and writing back. */
export class Runner {
  constructor(
    readonly source: GraphSource,
    readonly storage: AnalyticsStorage,
  ) {}

  async run<T>(request: Request, analysis: Analysis<Outcome<T>>): Promise<T> {
    const { call, part, weighting, write, progress } = request;
    progress.begin('read');
    const { result, column } = await this.source.analyse(part, async (stored) => {
      const work = new Work(stored, progress, part.signal);
      const graph = weighting ? await withWeights(stored, weighting, call, work) : stored;
      progress.end();
      progress.begin('compute');
      return analysis(graph, work);
    });
    progress.end();
    if (write !== undefined && column !== undefined) {
      await this.storage.writeColumn(write, column, progress, part.signal);
    }
    return result;
  }

  /** For an analysis that gives values to some nodes. */
  someNodes(request: Request, analysis: Analysis<Column>): Promise<Map<number, number>> {
    return this.run(request, async (graph, work) => {
      const column = await analysis(graph, work);
      return { result: await columnMap(column, request.call, work), column };
    });
  }

  /** For an analysis that gives a value to every node, by index. */
  everyNode(
    request: Request,
    type: Column['type'],
    analysis: Analysis<Float64Array>,
  ): Promise<Map<number, number>> {
    return this.someNodes(request, async (graph, work) => {
      checkMapSize(graph.size, request.call);
      return { ids: graph.ids, values: await analysis(graph, work), type };
    });
  }
}
