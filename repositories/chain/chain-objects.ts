import { idOf } from '../../src/core/reference.js';
import { anchor } from '../../src/query/steps.js';
import type { ChainObjects } from '../mapper.js';
import type { Shape } from '../shape.js';
import { ManyMethods, OneMethods } from './associations.js';
import { ChainWriter } from './chain-writer.js';
import { defineHops } from './hop-getters.js';
import { addHop } from './moves.js';
import { startChain } from './state.js';

type Constructor = new (...args: never[]) => object;

/** For each base class, its subclass per shape, with a getter for each of that shape's hops. */
function subclassesOf<Base extends Constructor>(base: Base): (shape: Shape) => Base {
  const subclasses = new WeakMap<Shape, Base>();
  return (shape) => {
    let subclass = subclasses.get(shape);
    if (subclass === undefined) {
      // It adds only getters, which the `Hops` type describes.
      subclass = class Chain extends (base as Constructor) {} as Base;
      defineHops(subclass.prototype as object, shape, base.prototype as object);
      subclasses.set(shape, subclass);
    }
    return subclass;
  };
}

const chainClass = subclassesOf(ChainWriter);
const manyClass = subclassesOf(ManyMethods);
const oneClass = subclassesOf(OneMethods);

export const chainObjects: ChainObjects = {
  chain: (state) => new (chainClass(state.current.shape))(state),

  association(mapper, entity, name) {
    const shape = mapper.shape(mapper.modelOf(entity.constructor));
    const association = shape.association(name);
    const id = idOf(entity, 'node', mapper.store, `${shape.owner}.${name}`);
    const state = addHop(startChain(mapper, shape, anchor(id)), association);
    const subclass = (association.many ? manyClass : oneClass)(state.current.shape);
    return new subclass(state, { entity, association });
  },
};
