import { checkChoice, checkCount, checkFunction, invalidArgument } from '../../core/arguments.js';
import { describe } from '../../core/describe.js';
import type { GraphSource } from '../../core/graph-source.js';
import { bidirectionalJob, type Meeting } from './bidirectional-job.js';
import { COLLISION_POLICIES, type CollisionPolicy } from './collisions.js';
import { DEFAULT_DESCRIPTION, type Description } from './description.js';
import type { Evaluator } from './evaluation.js';
import { rulingOf } from './judges.js';
import { idsOf, type Nodes } from './node-lists.js';
import { SIDE_SELECTORS, type SideSelector } from './side-selectors.js';
import { Traversal } from './traversal.js';
import { Traverser } from './traverser.js';

const DEFAULT_MEETING: Meeting = {
  start: DEFAULT_DESCRIPTION,
  end: DEFAULT_DESCRIPTION,
  rulings: [],
  policy: 'STANDARD',
  selector: 'ALTERNATING',
  maxDepth: Infinity,
};

/**
 * Describes two walks, from the starts and from the ends, whose paths are joined where they meet.
 * Each method gives a new description.
 */
export class BidirectionalTraversal {
  readonly #source: GraphSource;
  readonly #meeting: Meeting;

  /** @internal */
  constructor(source: GraphSource, meeting = DEFAULT_MEETING) {
    this.#source = source;
    this.#meeting = meeting;
  }

  /** Sets the walk from the starts. Its evaluators count only where they prune. */
  startSide<S>(side: Traversal<S>): BidirectionalTraversal {
    return this.#with({ start: descriptionOf(side, 'startSide()') });
  }

  /** Sets the walk from the ends. Its evaluators count only where they prune. */
  endSide<S>(side: Traversal<S>): BidirectionalTraversal {
    return this.#with({ end: descriptionOf(side, 'endSide()') });
  }

  /** Walks this from the starts, and its reverse from the ends. A depth limit holds for each. */
  mirroredSides<S>(side: Traversal<S>): BidirectionalTraversal {
    const start = descriptionOf(side, 'mirroredSides()');
    return this.#with({ start, end: side.reverse().description });
  }

  /** Adds an evaluator of joined paths. To prune stops each half that has not begun to grow. */
  collisionEvaluator(evaluator: Evaluator): BidirectionalTraversal {
    checkFunction(evaluator, 'collisionEvaluator()');
    return this.#with({ rulings: [...this.#meeting.rulings, rulingOf(evaluator)] });
  }

  /** `SHORTEST_PATH` keeps only the paths that are as long as the first one. */
  collisionPolicy(policy: CollisionPolicy): BidirectionalTraversal {
    const what = 'The policy of collisionPolicy()';
    return this.#with({ policy: checkChoice(policy, COLLISION_POLICIES, what) });
  }

  /**
   * Sets how the sides take turns.
   *
   * @param maxDepth The LEVEL selectors stop once the two depths add up to more than this plus 1.
   */
  sideSelector(selector: SideSelector, maxDepth = Infinity): BidirectionalTraversal {
    checkChoice(selector, SIDE_SELECTORS, 'The selector of sideSelector()');
    if (maxDepth !== Infinity) checkCount(maxDepth, 'The maxDepth of sideSelector()');
    return this.#with({ selector, maxDepth });
  }

  /** The paths from any start to any end, each once. Nothing is read until they are asked for. */
  traverse(start: Nodes, end: Nodes): Traverser {
    const source = this.#source;
    const ids = (nodes: Nodes): number[] => idsOf([nodes], source.graph, 'traverse()');
    return new Traverser(bidirectionalJob(source, this.#meeting, ids(start), ids(end)));
  }

  #with(changes: Partial<Meeting>): BidirectionalTraversal {
    return new BidirectionalTraversal(this.#source, { ...this.#meeting, ...changes });
  }
}

function descriptionOf<S>(side: Traversal<S>, call: string): Description {
  if (side instanceof Traversal) return side.description;
  throw invalidArgument(`${call} needs a graph.traversal(), not ${describe(side)}.`);
}
