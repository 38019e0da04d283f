import { stateOf } from '../entity-state.js';
import type { Mapper } from '../mapper.js';

/**
 * Drops what some nodes had preloaded along a type whose links were changed.
 *
 * @param nodes Node arguments, of which only entities have anything to drop.
 */
export function forgetLoaded(mapper: Mapper, nodes: readonly unknown[], type: string): void {
  for (const node of nodes) {
    const loaded = stateOf(node)?.loaded;
    if (loaded === undefined) continue;
    // Only an entity has a state.
    const shape = mapper.shape(mapper.modelOf((node as object).constructor));
    for (const name of loaded.keys()) {
      if (shape.association(name).type === type) loaded.delete(name);
    }
  }
}
