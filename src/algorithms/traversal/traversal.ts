import { checkChoice, checkCount, checkFunction, invalidArgument } from '../../core/arguments.js';
import type { GraphSource } from '../../core/graph-source.js';
import {
  Expanding,
  neededTypes,
  reverseExpansion,
  type Expansion,
  type InitialState,
  type TraversalPath,
} from '../expansion.js';
import { DEFAULT_DESCRIPTION, needsOf, setOut, type Description } from './description.js';
import type { Evaluator } from './evaluation.js';
import { rulingOf } from './judges.js';
import { idsOf, type Nodes } from './node-lists.js';
import type { OrderingPolicy } from './ordering-policy.js';
import { Traverser } from './traverser.js';
import { DEFAULT_RECENT, UNIQUENESS, type Uniqueness } from './uniqueness.js';

/**
 * Describes a walk. Each method gives a new description. By default it goes depth first, along every
 * relationship either way, comes to each node once, and includes every path.
 *
 * @typeParam S The state that each branch carries.
 */
export class Traversal<S = unknown> extends Expanding<Traversal<S>, S> {
  /** @internal The type of the state is the builder's concern, and is left out of this. */
  readonly description: Description;
  readonly #source: GraphSource;

  /** @internal */
  constructor(source: GraphSource, description = DEFAULT_DESCRIPTION) {
    super();
    this.#source = source;
    this.description = description;
  }

  /** Returns a path, and then all that grows from each of its children. */
  depthFirst(): Traversal<S> {
    return this.#with({ order: 'depthFirst', postorder: false });
  }

  /** Returns the paths level by level. */
  breadthFirst(): Traversal<S> {
    return this.#with({ order: 'breadthFirst', postorder: false });
  }

  /** Returns a path after all that grows from it. */
  postorderDepthFirst(): Traversal<S> {
    return this.#with({ order: 'depthFirst', postorder: true });
  }

  /** Returns the deepest level first, and so walks everything before the first result. */
  postorderBreadthFirst(): Traversal<S> {
    return this.#with({ order: 'breadthFirst', postorder: true });
  }

  /** Lets a queue of your own decide which path comes next. */
  order(policy: OrderingPolicy<S>): Traversal<S> {
    checkFunction(policy, 'order()');
    // The walk pushes only branches with states of this type.
    return this.#with({ order: policy, postorder: false });
  }

  /**
   * Sets what the walk may not come to twice.
   *
   * @param size How many a RECENT rule remembers. 10,000 by default.
   */
  uniqueness(rule: Uniqueness, size?: number): Traversal<S> {
    const uniqueness = checkChoice(rule, UNIQUENESS, 'The rule of uniqueness()');
    if (size === undefined) return this.#with({ uniqueness, recent: DEFAULT_RECENT });
    if (!uniqueness.endsWith('RECENT')) {
      throw invalidArgument(
        `uniqueness() takes a size only with a RECENT rule, not ${uniqueness}.`,
      );
    }
    return this.#with({ uniqueness, recent: checkCount(size, 'The size of uniqueness()', 1) });
  }

  /** Adds an evaluator. A path is included if all of them include it, and grown if all continue. */
  evaluator(evaluator: Evaluator<S>): Traversal<S> {
    checkFunction(evaluator, 'evaluator()');
    return this.#with({ rulings: [...this.description.rulings, rulingOf(evaluator)] });
  }

  /**
   * Gives each start a state, which evaluators and the expander can read and hand down.
   *
   * @param reversed The state after `reverse()`, if it is another.
   */
  initialState<T>(state: InitialState<T>, reversed: InitialState<T> = state): Traversal<T> {
    return this.#with({ states: [state, reversed] });
  }

  /** Collects all paths, and returns them in this order. Equal ones stay as they were found. */
  sort(comparator: (a: TraversalPath, b: TraversalPath) => number): Traversal<S> {
    checkFunction(comparator, 'sort()');
    return this.#with({ comparator });
  }

  /** Swaps outgoing and incoming, and reverses the expander and the initial state. */
  reverse(): Traversal<S> {
    const { expansion, states } = this.description;
    return this.#with({ expansion: reverseExpansion(expansion), states: [states[1], states[0]] });
  }

  /** The paths from these nodes. Nothing is read until they are asked for. */
  traverse(...starts: Nodes[]): Traverser {
    const { description } = this;
    const nodes = idsOf(starts, this.#source.graph, 'traverse()');
    return new Traverser({
      source: this.#source,
      nodes,
      types: neededTypes(description.expansion),
      needs: needsOf(description),
      comparator: description.comparator,
      start(search) {
        const { walk, steps } = setOut(search, description, nodes);
        return { steps, looked: () => walk.looked, ahead: (branch) => walk.ahead(branch) };
      },
    });
  }

  /** @internal */
  protected get expansion(): Expansion<S> {
    // Its expander was given to `expand`, for this state.
    return this.description.expansion;
  }

  /** @internal */
  protected withExpansion(expansion: Expansion<S>): Traversal<S> {
    // The walk gives the expander only states of its own type.
    return this.#with({ expansion: expansion as Expansion });
  }

  #with<T = S>(changes: Partial<Description>): Traversal<T> {
    return new Traversal(this.#source, { ...this.description, ...changes });
  }
}
