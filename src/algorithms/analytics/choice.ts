import { invalidArgument } from '../../core/arguments.js';
import type { WholeGraph } from '../../core/graph-source.js';
import type { BetweennessOptions, ClosenessOptions } from './options.js';
import type { Request } from './request.js';

/** The nodes that an analysis searches from, where a search from every node may take too long. */
export interface Choice {
  readonly kind: 'all' | 'given' | 'sample';
  /** Their indexes, each once and in rising order. */
  among(graph: WholeGraph): Int32Array;
}

/** @param option The option that names nodes. */
export function choiceOf(
  request: Request,
  options: ClosenessOptions & BetweennessOptions,
  option: 'nodes' | 'from',
  owner: object,
): Choice {
  const { [option]: given, sample, seed } = options;
  const random = request.random(seed);
  if (sample !== undefined) {
    if (given !== undefined) {
      throw invalidArgument(`${request.call} takes ${option} or sample, and not both.`);
    }
    const count = request.count(sample, 'sample', 1);
    return { kind: 'sample', among: ({ size }) => random.sample(size, count) };
  }
  if (given === undefined) return { kind: 'all', among: ({ size }) => everyNode(size) };
  const ids = request.ids(given, option, owner);
  return {
    kind: 'given',
    among: (graph) =>
      Int32Array.from(ids, (id) => request.locate(graph, id))
        .sort()
        .filter((node, at, nodes) => node !== nodes[at - 1]),
  };
}

export function everyNode(size: number): Int32Array {
  const nodes = new Int32Array(size);
  for (let node = 0; node < size; node++) nodes[node] = node;
  return nodes;
}
