import type { Shape } from '../shape.js';
import { addHop } from './moves.js';
import { STATE, type ChainState } from './state.js';
import { YIELDING } from './types.js';

/**
 * Gives `target` a getter for each association of a shape, except where a method has its name.
 *
 * @param builtIn The prototype whose later methods give way to associations.
 */
export function defineHops(target: object, shape: Shape, builtIn: object): void {
  for (const name of shape.associationNames()) {
    const yields =
      YIELDING.some((it) => it === name) &&
      Reflect.get(target, name) === Reflect.get(builtIn, name);
    if (name in target && !yields) continue;
    Object.defineProperty(target, name, {
      configurable: true,
      get(this: { [STATE]: ChainState }): object {
        const state = this[STATE];
        return state.mapper.objects.chain(addHop(state, shape.association(name)));
      },
    });
  }
}
