import { setImmediate as nextTurn } from 'node:timers/promises';
import type { TraversalPath } from '../../algorithms/expansion.js';
import { quote } from '../../core/describe.js';
import type { Exchange } from '../exchange.js';
import { badRequest } from '../http-error.js';
import type { Field } from './fields.js';
import { objectOf, oneOf, TEXT } from './schemas.js';

export type PathTest = (path: TraversalPath) => Promise<boolean>;

const LONGEST_TURN_MS = 10;
const VARIABLES = ['position', 'node', 'relationship', 'depth'];

export const FILTER = objectOf(
  { language: oneOf('builtin', 'cypher') },
  { name: TEXT, body: TEXT },
);

/** Reads a prune evaluator or a return filter: one of the built-in names, or a test in Cypher. */
export async function filterOf<Name extends string>(
  given: Field,
  names: readonly Name[],
  exchange: Exchange,
): Promise<Name | PathTest | undefined> {
  if (!given.given) return undefined;
  const field = given.fields(FILTER);
  const language = field('language').given?.text().toLowerCase();
  if (language === 'builtin') return field('name').choice(names);
  if (language === 'cypher') return compile(field('body').text(), exchange);
  const named = language === undefined ? 'no language' : `the language ${quote(language)}`;
  throw badRequest(
    `${given.name} has ${named}, and scripts are never run. Use a Cypher condition on position, ` +
      'node, relationship and depth, as in {"language": "cypher", "body": "node.age > 30"}.',
  );
}

async function compile(condition: string, exchange: Exchange): Promise<PathTest> {
  const filter = (await exchange.graph.cypher()).filter(condition, VARIABLES);
  // To pass a path costs its length, which a condition that does not name it need not pay.
  const needsPath = /position|[`\\]/.test(condition);
  let turnBegan = performance.now();
  return async (path) => {
    // A walk pauses by its own count of steps, which knows nothing of what a condition costs.
    if (performance.now() - turnBegan > LONGEST_TURN_MS) {
      await nextTurn();
      turnBegan = performance.now();
    }
    const row = [needsPath ? path : null, path.end, path.lastRelationship ?? null, path.length];
    const [passes] = await filter([row], exchange.queryOptions);
    return passes === true;
  };
}
