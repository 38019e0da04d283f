import { unsupported } from '../../syntax/faults.js';
import type { ExpressionOf } from '../../syntax/tree.js';
import { equals } from '../../values/compare.js';
import type { Evaluator } from '../context.js';
import { CONVERSIONS } from './conversions.js';
import type { Definition } from './definition.js';
import { ENTITY_FUNCTIONS } from './entities.js';
import { LIST_FUNCTIONS } from './lists.js';
import { NUMBER_FUNCTIONS } from './numbers.js';
import { TEXT_FUNCTIONS } from './texts.js';

const DEFINITIONS = new Map(
  Object.entries<Definition>({
    ...CONVERSIONS,
    ...ENTITY_FUNCTIONS,
    ...LIST_FUNCTIONS,
    ...NUMBER_FUNCTIONS,
    ...TEXT_FUNCTIONS,
    nullif: ([first = null, second = null]) => (equals(first, second) ? null : first),
    timestamp: (_, { startedAt }) => BigInt(startedAt),
  }),
);

export function compileCall(call: ExpressionOf<'function'>, args: readonly Evaluator[]): Evaluator {
  const { name } = call;
  if (name === 'coalesce') return firstKnown(args);
  const definition = DEFINITIONS.get(name);
  if (definition === undefined) throw unsupported(`The function ${name}()`, call);
  return (row, context) =>
    definition(
      args.map((arg) => arg(row, context)),
      context,
      name,
    );
}

function firstKnown(args: readonly Evaluator[]): Evaluator {
  return (row, context) => {
    for (const arg of args) {
      const value = arg(row, context);
      if (value !== null) return value;
    }
    return null;
  };
}
