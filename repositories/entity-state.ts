import { originOf } from '../src/core/origin.js';
import type { EntityOrigin } from '../src/model/association-fields.js';

/** An entity, as the mapper reads and writes its fields. */
export type Fields = Record<string, unknown>;

export interface EntityState extends EntityOrigin {
  /** The preloaded associations, by name: an array for a has-many, else an entity or `null`. */
  loaded?: Map<string, readonly object[] | object | null>;
}

/** The state of an entity that some graph has read or saved. */
export function stateOf(entity: unknown): EntityState | undefined {
  const origin = originOf(entity);
  // Only the mapper gives an origin that key.
  return origin !== undefined && 'mapper' in origin ? (origin as EntityState) : undefined;
}
