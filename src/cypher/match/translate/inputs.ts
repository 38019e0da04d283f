import { arrayText } from '../../../database/statement.js';
import { parameter } from '../../../query/parameter.js';
import type { Parameter, ParameterType, ParameterValue } from '../../../query/parameter.js';
import type { Step, Variable } from '../../../query/plan.js';
import { where } from '../../../query/steps.js';
import type { InputColumn, Term } from '../../../query/table-plan.js';
import type { Expression } from '../../syntax/tree.js';
import type { Batch, Operand, Outcome } from '../batch.js';

/** What a plan took for granted of an operand. It serves any batch of which the same holds. */
export interface Assumption {
  readonly operand: Operand;
  readonly classify: (value: Outcome) => number;
  /** The bits that `classify` gave for any row. */
  readonly bits: number;
}

export function bitsOf(batch: Batch, { operand, classify }: Omit<Assumption, 'bits'>): number {
  let bits = 0;
  for (const outcome of batch.outcomes(operand)) bits |= classify(outcome);
  return bits;
}

/** The variable that holds the place of the input row, from 1. */
export const PLACE: Variable = 0;

/**
 * What a plan takes from the rows that it runs for. Each of its parameters holds not a value but
 * the number of one of the `suppliers`, so the plan is made once and serves many batches.
 */
export class Inputs {
  readonly assumptions: Assumption[] = [];
  readonly suppliers: ((batch: Batch) => ParameterValue)[] = [];
  /** Whether there are several rows, which then go to Postgres as arrays. */
  readonly many: boolean;
  readonly #columns: InputColumn[] = [];
  readonly #operandOf: (expression: Expression) => Operand;
  readonly #batch: Batch | undefined;
  #variables = PLACE;

  /** @param batch With none, only literals are known, and every other operand is at its worst. */
  constructor(operandOf: (expression: Expression) => Operand, batch: Batch | undefined) {
    this.#operandOf = operandOf;
    this.#batch = batch;
    this.many = batch !== undefined && batch.rows.length > 1;
  }

  nextVariable(): Variable {
    return ++this.#variables;
  }

  /** The bits that `classify` gives for any row. The plan may rely on them. */
  observe(expression: Expression, classify: Assumption['classify']): number {
    if (expression.kind === 'literal') return classify(expression.value);
    if (this.#batch === undefined) return classify(undefined);
    const operand = this.#operandOf(expression);
    const bits = bitsOf(this.#batch, { operand, classify });
    this.assumptions.push({ operand, classify, bits });
    return bits;
  }

  /** @param encode May give null only where another row's value is of another kind. */
  term(
    expression: Expression,
    type: ParameterType,
    encode: (value: Outcome) => ParameterValue | null,
  ): Term {
    if (!this.many || this.#operandOf(expression).constant) {
      return { kind: 'given', value: this.single(expression, type, (it) => encode(it) ?? '') };
    }
    const operand = this.#operandOf(expression);
    const as = this.nextVariable();
    // A type that is no array is a scalar one.
    const arrayType = (type.endsWith('[]') ? 'text[]' : `${type}[]`) as ParameterType;
    const values = this.#supply(arrayType, (batch) =>
      arrayText(batch.outcomes(operand).map(encode)),
    );
    this.#columns.push({ as, type, values });
    return { kind: 'variable', of: as };
  }

  /** The parameter for an operand that is the same in all rows. */
  single(
    expression: Expression,
    type: ParameterType,
    encode: (value: Outcome) => ParameterValue,
  ): Parameter {
    if (expression.kind === 'literal') return this.fixed(type, encode(expression.value));
    const operand = this.#operandOf(expression);
    return this.#supply(type, (batch) => encode(batch.outcomes(operand)[0]));
  }

  fixed(type: ParameterType, value: ParameterValue): Parameter {
    return this.#supply(type, () => value);
  }

  /** No signal can stop the embedded engine, so there a statement looks at the clock itself. */
  timeCheck(variables: readonly Variable[]): Step[] {
    if (this.#batch?.context.store.database.embedded !== true) return [];
    const milliseconds = this.#supply('bigint', ({ context }) => context.millisecondsLeft());
    return [where({ kind: 'timely', milliseconds, at: variables.map((of) => ({ of })) })];
  }

  /** The steps that the plan begins with, once all its terms have been made. */
  steps(): Step[] {
    if (!this.many) return [];
    const filler = (): InputColumn => {
      const values = this.#supply('bigint[]', ({ rows }) => arrayText(rows.map(() => null)));
      return { as: this.nextVariable(), type: 'bigint', values };
    };
    const columns = this.#columns.length > 0 ? this.#columns : [filler()];
    return [{ kind: 'input', as: PLACE, columns }];
  }

  #supply(type: ParameterType, supplier: (batch: Batch) => ParameterValue): Parameter {
    return parameter(type, this.suppliers.push(supplier) - 1);
  }
}
