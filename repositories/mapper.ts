import { ModelError } from '../src/core/errors.js';
import { modelOf } from '../src/model/model-of.js';
import type { Association, Model } from '../src/model/model.js';
import type { Store } from '../src/store/store.js';
import type { ChainState } from './chain/state.js';
import type { Graph } from './graph.js';
import { Hydrator } from './hydrator.js';
import { Shape } from './shape.js';

/** Makes the objects that users call. Their classes build on the mapper, so it is handed these. */
export interface ChainObjects {
  chain(state: ChainState): object;
  association(mapper: Mapper, entity: object, name: string): object;
}

/** One graph's models, and what is prepared for each. */
export class Mapper {
  readonly #hydrators = new Map<Model, Hydrator>();
  readonly #shapes = new Map<object | string, Shape>();

  constructor(
    readonly graph: Graph,
    readonly store: Store,
    readonly models: ReadonlySet<Model>,
    readonly objects: ChainObjects,
  ) {}

  /** The model of a class, which must be one of this graph's. */
  modelOf(target: unknown): Model {
    const model = modelOf(target);
    if (this.models.has(model)) return model;
    throw new ModelError(
      `${model.name} is not a model of this graph. Add it to connect()'s models.`,
    );
  }

  hydrator(model: Model): Hydrator {
    let hydrator = this.#hydrators.get(model);
    if (hydrator === undefined) this.#hydrators.set(model, (hydrator = new Hydrator(this, model)));
    return hydrator;
  }

  /** @param of A class, a list of classes that is kept, or a relationship type with no class. */
  shape(of: Model | readonly Model[] | string): Shape {
    let shape = this.#shapes.get(of);
    if (shape === undefined) {
      shape = new Shape(this, typeof of === 'object' && 'table' in of ? [of] : of);
      this.#shapes.set(of, shape);
    }
    return shape;
  }

  relationshipShape({ via, type }: Association): Shape {
    return this.shape(via ?? type);
  }

  openAssociation(entity: object, name: string): unknown {
    return this.objects.association(this, entity, name);
  }
}
