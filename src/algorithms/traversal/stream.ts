import { throwIfCancelled } from '../../core/arguments.js';
import { LimitError } from '../../core/errors.js';
import type { Budget } from '../budget.js';
import type { Branch } from './branch.js';
import { collect } from './collect.js';
import type { Request, Run } from './job.js';
import { USER_CODE } from './judges.js';
import { searchOn } from './search.js';
import { readFor } from './shapes.js';

const [FIRST_BATCH, LARGEST_BATCH] = [4, 1024];
const LEAST_LEAD = 64;

/** Results that have been found, and are yet to be returned. */
interface Finds {
  readonly branches: Branch[];
  /** For each, how many relationships had been looked at. */
  readonly looked: number[];
  /** Set if the run is over, by its budget or at its end. */
  end?: LimitError | 'done';
}

/**
 * The results, one by one. The user's code never runs ahead of them. Any other walk does, by a
 * growing batch, so that one statement reads the rows of just those results.
 */
export async function* stream<T>(request: Request<T>): AsyncGenerator<T> {
  const { job, shape, signal, metadata } = request;
  if (job.comparator !== undefined) {
    for (const result of await collect(request)) {
      throwIfCancelled(signal);
      yield result;
    }
    return;
  }
  const view = await job.source.open({ nodes: job.nodes, types: job.types, signal });
  try {
    const search = searchOn(job.source, view, signal);
    const { rows, budget } = search;
    const run = job.start(search);
    const stepwise = job.needs === USER_CODE;
    let left = request.limit;
    for (let size = FIRST_BATCH; left > 0; size = Math.min(2 * size, LARGEST_BATCH)) {
      const { branches, looked, end } = await find(
        run,
        budget,
        stepwise ? 1 : Math.min(size, left),
      );
      let read = false;
      for (let at = 0; at < branches.length; at++) {
        const branch = branches[at]!;
        throwIfCancelled(signal);
        metadata.relationshipsTraversed = looked[at]!;
        const wanted = branch.depth >= shape.minDepth;
        let result = wanted ? shape.pick(rows, branch) : undefined;
        if (wanted && result === undefined && !read) {
          await readFor(shape, rows, branches.slice(at), stepwise ? run.ahead(branch) : undefined);
          [result, read] = [shape.pick(rows, branch), true];
        }
        if (!wanted || result !== undefined) metadata.pathsReturned++;
        if (result === undefined) continue;
        left--;
        yield result;
      }
      if (end === undefined) continue;
      metadata.relationshipsTraversed = run.looked();
      if (end === 'done') return;
      throw end;
    }
  } finally {
    await view.close();
  }
}

/** With a result in hand, it at most doubles the work so far, since the next may be far off. */
async function find(run: Run, budget: Budget, most: number): Promise<Finds> {
  const finds: Finds = { branches: [], looked: [] };
  let until = Infinity;
  try {
    while (finds.branches.length < most && budget.spent <= until) {
      const { value: step, done } = run.steps.next();
      if (done) return { ...finds, end: 'done' };
      if (step instanceof Promise) await step;
      else if (step.included) {
        finds.branches.push(step);
        finds.looked.push(run.looked());
        if (until === Infinity) until = 2 * budget.spent + LEAST_LEAD;
      }
    }
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    finds.end = error;
  }
  return finds;
}
