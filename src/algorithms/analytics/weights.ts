import type { Lists } from '../../core/adjacency.js';
import { quote } from '../../core/describe.js';
import { QueryError } from '../../core/errors.js';
import type { WholeGraph } from '../../core/graph-source.js';
import { describeStored } from '../bad-cost.js';
import type { Work } from './work.js';

/** Between these, no sum of weights overflows, and nor does its reciprocal. */
const [LEAST, MOST] = [1e-290, 1e290];

export interface Weighting {
  readonly key: string;
  readonly fallback: number | undefined;
  readonly allowsZero: boolean;
}

export function isWeighted(lists: Lists): boolean {
  return lists.cost.length > 0;
}

export function isWeight(value: number, allowsZero: boolean): boolean {
  return (value >= LEAST && value <= MOST) || (value === 0 && allowsZero);
}

export function describeWeights(allowsZero: boolean): string {
  return `${allowsZero ? '0, or ' : ''}a number from ${LEAST} to ${MOST}`;
}

/** The graph with a sound weight on every relationship. Throws for one that can have none. */
export async function withWeights(
  stored: WholeGraph,
  { key, fallback, allowsZero }: Weighting,
  call: string,
  work: Work,
): Promise<WholeGraph> {
  const graph = fallback === undefined ? stored : await withFallback(stored, fallback, work);
  const { begin, end, cost, relationship } = graph.out;
  await work.overNodes(graph.out, 0, (from, to) => {
    for (let node = from; node < to; node++) {
      for (let at = begin[node]!; at < end[node]!; at++) {
        const weight = cost[at]!;
        if (isWeight(weight, allowsZero)) continue;
        const advice = Number.isNaN(weight)
          ? `Set it, or give ${call} a defaultWeight.`
          : `A weight of ${call} is ${describeWeights(allowsZero)}.`;
        const subject = `The weight ${quote(key)} of relationship ${relationship[at]}`;
        throw new QueryError('INVALID_COST', `${subject} ${describeStored(weight)}. ${advice}`);
      }
    }
  });
  return graph;
}

/** The stored weights may be a projection's, so they are copied. All three lists share them. */
async function withFallback(graph: WholeGraph, fallback: number, work: Work): Promise<WholeGraph> {
  const { begin, end, cost: stored } = graph.both;
  const cost = new Float64Array(stored.length);
  await work.overNodes(graph.both, 0, (from, to) => {
    for (let node = from; node < to; node++) {
      for (let at = begin[node]!; at < end[node]!; at++) {
        cost[at] = Number.isNaN(stored[at]) ? fallback : stored[at]!;
      }
    }
  });
  const filled = (lists: Lists): Lists => ({ ...lists, cost });
  return { ...graph, out: filled(graph.out), in: filled(graph.in), both: filled(graph.both) };
}
