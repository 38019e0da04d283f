import { checkChoice, checkFunction, checkOptions, invalidArgument } from '../../core/arguments.js';
import { describe, isPlainObject, quote, show } from '../../core/describe.js';
import { checkFlag } from '../../database/check-flag.js';
import type {
  Procedure,
  ProcedureDefinition,
  ProcedureInputs,
  ProcedureOutputs,
  ProcedureType,
} from './procedure.js';

const TYPES: readonly ProcedureType[] = [
  ...(['any', 'boolean', 'integer', 'float', 'number', 'string', 'date'] as const),
  ...(['list', 'map', 'node', 'relationship', 'path'] as const),
];

const NAME = /^[\p{L}_][\p{L}\p{N}_]*(\.[\p{L}_][\p{L}\p{N}_]*)*$/u;
export const BUILT_IN = /^(db|analytics)\./;

type None = Record<never, never>;

/** The procedures of your own that a query can CALL. */
export class Procedures {
  /** @internal Rises when a query that was prepared may no longer be right. */
  revision = 0;
  readonly #byName = new Map<string, Procedure>();

  /** Adds one. Its name may have dots, and may not begin with `db.` or `analytics.`. */
  register<const I extends ProcedureInputs = None, const O extends ProcedureOutputs = None>(
    name: string,
    definition: ProcedureDefinition<I, O>,
  ): void {
    if (typeof name !== 'string' || !NAME.test(name) || BUILT_IN.test(name)) {
      const rule = 'words joined by dots, of which the first is neither db nor analytics';
      throw invalidArgument(`The name of a procedure must be ${rule}, not ${show(name)}.`);
    }
    if (this.#byName.has(name)) {
      throw invalidArgument(`The procedure ${name} is registered already. Unregister it first.`);
    }
    this.#byName.set(name, defineProcedure(definition));
  }

  /** Removes one, and says whether it was there. */
  unregister(name: string): boolean {
    this.revision++;
    return this.#byName.delete(name);
  }

  /** @internal */
  get registered(): ReadonlyMap<string, Procedure> {
    return this.#byName;
  }
}

export function defineProcedure<
  const I extends ProcedureInputs = None,
  const O extends ProcedureOutputs = None,
>(definition: ProcedureDefinition<I, O>): Procedure {
  checkOptions(definition ?? null, ['inputs', 'outputs', 'writes', 'run'], 'register()');
  checkFunction(Reflect.get(definition, 'run'), 'The option run of register()');
  const inputs = fieldsOf(definition.inputs, 'input');
  if (inputs.some(({ optional }, at) => !optional && inputs[at - 1]?.optional)) {
    throw invalidArgument('The optional inputs of a procedure must come last.');
  }
  return {
    inputs,
    outputs: fieldsOf(definition.outputs, 'output'),
    writes: checkFlag(definition.writes, 'writes') ?? false,
    // A call checks each argument against the type of its input.
    run: (args, options) => definition.run(args as never, options),
  };
}

function fieldsOf(fields: unknown = {}, role: 'input' | 'output'): Procedure['inputs'] {
  if (!isPlainObject(fields)) {
    throw invalidArgument(`The ${role}s must be an object of types, not ${describe(fields)}.`);
  }
  return Object.entries(fields).map(([name, given]) => {
    const optional = role === 'input' && typeof given === 'string' && given.endsWith('?');
    const what = `The type of the ${role} ${quote(name)}`;
    return {
      name,
      type: checkChoice(optional ? given.slice(0, -1) : given, TYPES, what),
      optional,
    };
  });
}
