import type { Model } from '../../src/model/model.js';
import type { HookEvent } from '../../src/model/options.js';
import type { Fields } from '../entity-state.js';
import type { Graph } from '../graph.js';
import type { Mapper } from '../mapper.js';

/** What a hook is called with. */
export interface HookContext {
  /** The entity's graph. Calls on it join the write's transaction, as does `afterCommit`. */
  readonly graph: Graph;
  /** In an update, the names of the properties that changed. */
  readonly changed: readonly string[];
}

type Operation = 'Create' | 'Update' | 'Delete';

export function hasHooks(model: Model, operation: Operation): boolean {
  const { hooks } = model;
  return hooks.size > 0 && (hooks.has(`before${operation}`) || hooks.has(`after${operation}`));
}

/** Runs a write in a transaction of its own if it has hooks, and so more than one step. */
export function withHooks<T>(
  mapper: Mapper,
  model: Model,
  operation: Operation,
  write: () => Promise<T>,
): Promise<T> {
  return hasHooks(model, operation) ? mapper.store.database.atomically(write) : write();
}

export async function runHooks(
  { graph }: Mapper,
  model: Model,
  event: HookEvent,
  entity: Fields,
  changed: readonly string[] = [],
): Promise<void> {
  for (const method of model.hooks.get(event) ?? []) {
    await (entity[method] as (context: HookContext) => unknown).call(entity, { graph, changed });
  }
}
