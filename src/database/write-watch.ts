import { mayWrite } from './statement-kind.js';

/** Counts the statements of this process that may have changed the graph in one schema. */
export interface WriteWatch {
  readonly count: number;
  stop(): void;
}

const watches = new Map<string, Set<{ count: number }>>();

export function watchWrites(schema: string): WriteWatch {
  const others = watches.get(schema) ?? new Set();
  const watch = {
    count: 0,
    stop(): void {
      if (others.delete(watch) && others.size === 0) watches.delete(schema);
    },
  };
  watches.set(schema, others.add(watch));
  return watch;
}

/**
 * Called when a statement has ended, even badly: a commit whose answer was lost may have happened.
 *
 * @param sql One of our own. Left out, it is the caller's, which may do anything.
 */
export function noteStatement(schema: string, sql?: string): void {
  const watching = watches.get(schema);
  if (watching === undefined || (sql !== undefined && !mayWrite(sql))) return;
  for (const watch of watching) watch.count++;
}
