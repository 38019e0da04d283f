import { LimitError } from '../../core/errors.js';
import { compileFault, tooDeep } from './faults.js';
import { isOptional } from './optional-relationships.js';

/** Far more nodes than any token makes, unless a part of the tree is held twice at many levels. */
const NODES_PER_TOKEN = 200;

/**
 * Refuses a tree that later stages, which recurse, could not walk. The grammar reads `1 + 1 + …`
 * in a loop, but the tree nests; and `a < (…) < b` holds its middle twice.
 */
export function checkShape(tree: object, deepest: number, tokens: number): void {
  let budget = tokens * NODES_PER_TOKEN;
  const visit = (node: object, depth: number): void => {
    if (depth > deepest) throw tooDeep(deepest, node);
    if (--budget < 0) {
      throw new LimitError('The query nests too many chains of comparisons. Join them with AND.');
    }
    if (isOptional(node)) {
      const message = 'Expected a ? only in the patterns of a MATCH that is not OPTIONAL.';
      throw compileFault('InvalidRelationshipPattern', message, node);
    }
    for (const child of Object.values(node) as unknown[]) {
      if (typeof child === 'object' && child) visit(child, 'kind' in child ? depth + 1 : depth);
    }
  };
  // A clause is not a level: the expressions in it are.
  visit(tree, -1);
}

/** With `limits.queryNesting` raised far enough, the stack is the limit. */
export function withinStack<R>(work: () => R): R {
  try {
    return work();
  } catch (cause) {
    if (!(cause instanceof RangeError)) throw cause;
    throw new LimitError('The query nests too deep for the stack. Split it with WITH.', { cause });
  }
}
