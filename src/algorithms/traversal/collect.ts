import { invalidArgument } from '../../core/arguments.js';
import { describe } from '../../core/describe.js';
import type { ElementIds } from '../../core/graph-source.js';
import { NO_RELATIONSHIP, type Branch } from './branch.js';
import type { Comparator } from './description.js';
import type { Request } from './job.js';
import { IDS } from './judges.js';
import { Rows } from './rows.js';
import { searchOn, type Search } from './search.js';
import { PATHS, readFor, type Shape } from './shapes.js';

/** All results. They are made last, so that an endless walk holds only branches at its budget. */
export async function collect<T>(request: Request<T>): Promise<T[]> {
  const { job, shape, signal } = request;
  if (job.comparator !== undefined) return sorted(request, job.comparator);
  if (job.needs !== IDS) {
    return opened(request, async (search) =>
      resultsOf(shape, search.rows, await branchesOf(request, search)),
    );
  }
  const { source, nodes, types } = job;
  const { found, records } = await source.find({ nodes, types, signal }, async (view) => {
    const branches = await branchesOf(request, searchOn(source, view, signal));
    const [ids, relationships] = [new Map<number, number>(), new Set<number>()];
    const batch = {
      size: 0,
      addNode: (node: number) => void ids.set(node, view.idOf(node)),
      addRelationship: (id: number) => void (id === NO_RELATIONSHIP || relationships.add(id)),
    };
    shape.want(batch, branches);
    return { branches, ids, nodes: [...ids.values()], relationships: [...relationships] };
  });
  // The view has been given back by now.
  const view = { idOf: (node: number) => found.ids.get(node)! };
  return resultsOf(shape, new Rows(source.graph, view, async () => records), found.branches);
}

/** The number of results, for which no row is read. */
export async function count(request: Request<unknown>): Promise<number> {
  const { source, nodes, types, needs } = request.job;
  const { signal } = request;
  if (needs !== IDS) return opened(request, (search) => drain(request, search));
  const { found } = await source.find<ElementIds & { total: number }>(
    { nodes, types, signal },
    async (view) => {
      const total = await drain(request, searchOn(source, view, signal));
      return { total, nodes: [], relationships: [] };
    },
  );
  return found.total;
}

async function sorted<T>(request: Request<T>, comparator: Comparator): Promise<T[]> {
  const { shape, limit } = request;
  const job = { ...request.job, comparator: undefined };
  const paths = await collect({ ...request, job, shape: PATHS, limit: Infinity });
  paths.sort((a, b) => {
    const order = comparator(a, b);
    if (typeof order === 'number') return order;
    throw invalidArgument(`The comparator of sort() must return a number, not ${describe(order)}.`);
  });
  const kept = paths.filter(({ length }) => length >= shape.minDepth).slice(0, limit);
  return kept.map((path) => shape.ofPath(path));
}

async function opened<T>(
  { job, signal }: Request<unknown>,
  work: (search: Search) => Promise<T>,
): Promise<T> {
  const view = await job.source.open({ nodes: job.nodes, types: job.types, signal });
  try {
    return await work(searchOn(job.source, view, signal));
  } finally {
    await view.close();
  }
}

async function branchesOf(request: Request<unknown>, search: Search): Promise<Branch[]> {
  const branches: Branch[] = [];
  await drain(request, search, (branch) => branches.push(branch));
  return branches;
}

/** @returns The number of results. */
async function drain(
  { job, shape, limit, metadata }: Request<unknown>,
  search: Search,
  take?: (branch: Branch) => void,
): Promise<number> {
  const run = job.start(search);
  let [paths, results] = [0, 0];
  try {
    for (const step of limit > 0 ? run.steps : []) {
      if (step instanceof Promise) await step;
      else if (step.included) {
        paths++;
        if (step.depth < shape.minDepth) continue;
        take?.(step);
        if (++results === limit) break;
      }
    }
    return results;
  } finally {
    metadata.pathsReturned = paths;
    metadata.relationshipsTraversed = run.looked();
  }
}

async function resultsOf<T>(shape: Shape<T>, rows: Rows, branches: Branch[]): Promise<T[]> {
  await readFor(shape, rows, branches);
  return branches.map((branch) => shape.pick(rows, branch)).filter((each) => each !== undefined);
}
