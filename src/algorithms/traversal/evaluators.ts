import { verdict, verdictOf, type Evaluation, type Evaluator } from './evaluation.js';
import type { Nodes } from './node-lists.js';
import {
  acceptedByAny,
  byDepth,
  byEndNode,
  byLastType,
  checkDepth,
  containingAll,
  type StockEvaluator,
} from './stock-evaluators.js';

const includeListed = (listed: boolean): number => verdict(listed, true);
const pruneListed = (listed: boolean): number => verdict(listed, !listed);

/** The stock evaluators. Those on depths and nodes judge a path without reading its rows. */
export const Evaluators = Object.freeze({
  /** Includes every path. */
  all: (): StockEvaluator => byDepth(() => verdict(true, true)),

  /** Includes every path but those of length 0. */
  excludeStartPosition: (): StockEvaluator => byDepth((length) => verdict(length > 0, true)),

  /** Includes the paths up to this length, and goes no further. */
  toDepth(depth: number): StockEvaluator {
    checkDepth(depth, 'toDepth()');
    return byDepth((length) => verdict(length <= depth, length < depth), depth);
  },

  /** Includes the paths of at least this length. */
  fromDepth(depth: number): StockEvaluator {
    checkDepth(depth, 'fromDepth()');
    return byDepth((length) => verdict(length >= depth, true));
  },

  /** Includes the paths of this length, and goes no further. */
  atDepth(depth: number): StockEvaluator {
    checkDepth(depth, 'atDepth()');
    return byDepth((length) => verdict(length === depth, length !== depth), reachedAt(depth));
  },

  /** Includes the paths from one length up to another, and goes no further. */
  includingDepths(min: number, max: number): StockEvaluator {
    for (const depth of [min, max]) checkDepth(depth, 'includingDepths()');
    return byDepth((length) => verdict(min <= length && length <= max, length < max), max);
  },

  /** Gives one answer for a path that ends at one of these nodes, and another for the rest. */
  endNodeIs: (ifMatch: Evaluation, ifNoMatch: Evaluation, ...nodes: Nodes[]): StockEvaluator =>
    byEndNode('endNodeIs()', nodes, either(ifMatch, ifNoMatch, 'endNodeIs()')),

  /** Includes the paths that end at one of these nodes. */
  includeWhereEndNodeIs: (...nodes: Nodes[]): StockEvaluator =>
    byEndNode('includeWhereEndNodeIs()', nodes, includeListed),

  /** Includes only the paths that end at one of these nodes, and goes no further from them. */
  pruneWhereEndNodeIs: (...nodes: Nodes[]): StockEvaluator =>
    byEndNode('pruneWhereEndNodeIs()', nodes, pruneListed),

  /** Includes the paths of this length that end at one of these nodes, and goes no deeper. */
  endNodeIsAtDepth(depth: number, ...nodes: Nodes[]): StockEvaluator {
    checkDepth(depth, 'endNodeIsAtDepth()');
    const judge = (listed: boolean, length: number): number =>
      verdict(listed && length === depth, length !== depth);
    return byEndNode('endNodeIsAtDepth()', nodes, judge, reachedAt(depth));
  },

  /** Gives one answer for a path whose last step has one of these types, and another for the rest. */
  lastRelationshipTypeIs(
    ifMatch: Evaluation,
    ifNoMatch: Evaluation,
    ...types: string[]
  ): StockEvaluator {
    const call = 'lastRelationshipTypeIs()';
    return byLastType(call, types, either(ifMatch, ifNoMatch, call));
  },

  /** Includes the paths whose last step has one of these types. */
  includeWhereLastRelationshipTypeIs: (...types: string[]): StockEvaluator =>
    byLastType('includeWhereLastRelationshipTypeIs()', types, includeListed),

  /** Includes only the paths whose last step has one of these types, and stops at them. */
  pruneWhereLastRelationshipTypeIs: (...types: string[]): StockEvaluator =>
    byLastType('pruneWhereLastRelationshipTypeIs()', types, pruneListed),

  /** Includes the paths that have all of these nodes. With no nodes, it includes nothing. */
  includeIfContainsAll: (...nodes: Nodes[]): StockEvaluator =>
    containingAll('includeIfContainsAll()', nodes),

  /** Includes the paths that any of these evaluators includes, and never prunes. */
  includeIfAcceptedByAny: <S = unknown>(...evaluators: Evaluator<S>[]): Evaluator<S> =>
    acceptedByAny('includeIfAcceptedByAny()', evaluators),
});

function either(
  ifMatch: Evaluation,
  ifNoMatch: Evaluation,
  call: string,
): (listed: boolean) => number {
  const match = verdictOf(ifMatch, `The first argument of ${call}`);
  const miss = verdictOf(ifNoMatch, `The second argument of ${call}`);
  return (listed) => (listed ? match : miss);
}

/** No path has a negative length. */
function reachedAt(depth: number): number {
  return depth < 0 ? Infinity : depth;
}
