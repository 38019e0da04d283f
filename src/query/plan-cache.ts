import { LRUCache } from 'lru-cache';
import { LimitError } from '../core/errors.js';
import { compile, type Sql, type Statement } from '../database/statement.js';
import { compilePlan, type Target } from './compile/compile-plan.js';
import type { Slot } from './compile/expressions.js';
import type { Shaped } from './parameter.js';
import type { Plan } from './plan.js';

interface Compiled {
  readonly sql: string;
  /** For each placeholder, the slot of its value. */
  readonly slots: readonly number[];
}

const MOST_SHAPES = 1000;
const MOST_CHARACTERS = 8 * 1024 * 1024;
const MOST_PARAMETERS = 65_535;

/** Compiles plans, once for each shape. */
export class PlanCache {
  readonly #target: Target;
  readonly #compiled = new LRUCache<string, Compiled>({
    max: MOST_SHAPES,
    maxSize: MOST_CHARACTERS,
    sizeCalculation: ({ sql }, shape) => sql.length + shape.length,
  });

  constructor(target: Target) {
    this.#target = target;
  }

  /** @param forEach See {@link compilePlan}. */
  statement({ shape, values }: Shaped, forEach = false): Statement {
    if (values.length > MOST_PARAMETERS) throw tooManyConditions();
    // From the shape alone, so that no value can reach the SQL text or outlive its call.
    return this.template(forEach ? `each ${shape}` : shape, values, () =>
      compilePlan(JSON.parse(shape) as Plan, this.#target, forEach),
    );
  }

  /** A statement that is no plan. `key` must tell apart all that `build` can make. */
  template(key: string, values: readonly unknown[], build: () => Sql): Statement {
    let compiled = this.#compiled.get(key);
    if (compiled === undefined) {
      const { sql, parameters } = compile(build());
      if (parameters.length > MOST_PARAMETERS) throw tooManyConditions();
      compiled = { sql, slots: (parameters as Slot[]).map(({ index }) => index) };
      this.#compiled.set(key, compiled);
    }
    return { sql: compiled.sql, parameters: compiled.slots.map((slot) => values[slot]) };
  }
}

function tooManyConditions(): LimitError {
  return new LimitError(`The query has over ${MOST_PARAMETERS} conditions. Use oneOf().`);
}
