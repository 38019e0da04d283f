import { throwIfCancelled } from '../../core/arguments.js';
import { LimitError } from '../../core/errors.js';
import type { ElementIds, Findings, GraphView, OpenView } from '../../core/graph-source.js';
import type { Path } from '../../core/path.js';
import { answer, callsUser, needsOf, type Question } from './question.js';
import { gather, pathsOf, traceOf, type Trace, type Traces } from './results.js';
import type { Route } from './route.js';

/** A stream reads the rows of one path, then of four times as many each time, up to these. */
const MOST_PATHS_PER_BATCH = 256;
const MOST_NODES_PER_BATCH = 16_384;

export async function findPaths(question: Question): Promise<Path[]> {
  const { found, records } = await findTraces(question);
  return pathsOf(question.source.graph, found.traces, records);
}

export function findTraces(question: Question): Promise<Findings<Traces>> {
  return once(question, async (view) => {
    const traces: Trace[] = [];
    for (const step of answer(question, view, false)) {
      if (step instanceof Promise) await step;
      else if (traces.push(trace(question, view, step)) === question.limit) break;
    }
    return gather(traces);
  });
}

export async function countPaths(question: Question): Promise<number> {
  const { found } = await once(question, async (view) => {
    let count = 0;
    for (const step of answer(question, view, true)) {
      if (step instanceof Promise) await step;
      else if ((count += typeof step === 'number' ? step : 1) >= question.limit) break;
    }
    return { nodes: [], relationships: [], count: Math.min(count, question.limit) };
  });
  return found.count;
}

export async function* streamPaths(question: Question): AsyncGenerator<Path, void, undefined> {
  const { source, signal } = question;
  const view = await source.open(needsOf(question));
  try {
    for await (const traces of batches(question, view)) {
      for (const path of pathsOf(source.graph, traces, await view.read(gather(traces)))) {
        throwIfCancelled(signal);
        yield path;
      }
    }
  } finally {
    await view.close();
  }
}

/** What was found before a search runs out of budget is given before the error. */
async function* batches(question: Question, view: OpenView): AsyncGenerator<Trace[]> {
  let batch: Trace[] = [];
  let [found, room, nodes] = [0, 1, 0];
  try {
    for (const step of answer(question, view, false)) {
      if (step instanceof Promise) {
        await step;
        continue;
      }
      batch.push(trace(question, view, step));
      nodes += batch.at(-1)!.nodes.length;
      if (++found === question.limit) break;
      if (batch.length < room && nodes < MOST_NODES_PER_BATCH) continue;
      yield batch;
      [batch, room, nodes] = [[], Math.min(room * 4, MOST_PATHS_PER_BATCH), 0];
    }
  } catch (error) {
    if (error instanceof LimitError && batch.length > 0) yield batch;
    throw error;
  }
  if (batch.length > 0) yield batch;
}

/** Runs a search and reads the rows that it names. The user's code is never run twice. */
async function once<T extends ElementIds>(
  question: Question,
  search: (view: GraphView) => Promise<T>,
): Promise<Findings<T>> {
  const { source } = question;
  if (!callsUser(question)) return source.find(needsOf(question), search);
  const view = await source.open(needsOf(question));
  try {
    const found = await search(view);
    return { found, records: await view.read(found) };
  } finally {
    await view.close();
  }
}

function trace({ method }: Question, view: GraphView, route: Route | number): Trace {
  // Only a search that counts gives a number.
  return traceOf(view, route as Route, 'cost' in method);
}
