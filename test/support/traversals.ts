import type { Path, Traversal } from 'kithgraph';
import { names } from './drawn-graphs.js';
import type { Rules } from './reference-walk.js';

/** Takes the results by `for await`. */
export async function streamed<T>(results: AsyncIterable<T>, most = Infinity): Promise<T[]> {
  const taken: T[] = [];
  for await (const result of results) if (taken.push(result) >= most) break;
  return taken;
}

/** The paths as in `a, a b, a b c`. */
export async function walked(results: { toArray(): Promise<Path[]> }): Promise<string> {
  return (await results.toArray()).map(names).join(', ');
}

export function following(walk: Traversal, follows: Rules['follows']): Traversal {
  const methods = { out: 'outgoing', in: 'incoming', both: 'both' } as const;
  return follows.reduce((it, [way, type]) => it[methods[way]](...(type ? [type] : [])), walk);
}

/** Relationships from each of the numbers below `size` to the next. */
export function chain(size: number): [number, number][] {
  return Array.from({ length: size - 1 }, (_, at) => [at, at + 1]);
}
