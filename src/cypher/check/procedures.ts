import { quote } from '../../core/describe.js';
import { compileFault } from '../syntax/faults.js';
import { inPlaceOf } from '../syntax/positions.js';
import type { CallClause, Expression, YieldItem } from '../syntax/tree.js';
import type { Place, ProcedureSignature } from './checking.js';
import { checkExpression, checkWhere } from './expressions.js';
import { expectCount } from './functions.js';
import { expectType } from './types.js';

function argumentsOf(
  call: CallClause,
  { inputs }: ProcedureSignature,
  alone: boolean,
  place: Place,
): Expression[] {
  const required = inputs.filter((input) => !input.optional);
  if (call.args === undefined && !alone && required.length > 0) {
    const message = `Expected the arguments of ${call.procedure}() in brackets.`;
    throw compileFault('InvalidArgumentPassingMode', message, call);
  }
  const given =
    call.args ??
    required.map(({ name }) => inPlaceOf<Expression>(call, { kind: 'parameter', name }));
  const args = given.map((arg) => checkExpression(arg, place));
  expectCount(args.length, required.length, inputs.length, call.procedure, call);
  return args.map(({ expression, type }, at) => {
    const { name, type: wanted } = inputs[at] ?? { name: '', type: 'any' };
    // An integer serves as a float.
    expectType(type, [wanted === 'float' ? 'number' : wanted], `for ${quote(name)}`, expression);
    return expression;
  });
}

function yieldsOf(
  call: CallClause,
  { outputs }: ProcedureSignature,
  alone: boolean,
): readonly YieldItem[] {
  if (typeof call.yields === 'object') return call.yields;
  if (alone) return outputs.map(({ name }) => ({ column: name, variable: name }));
  if (call.yields === undefined) return [];
  const message = 'Expected the columns by name: YIELD * is for a CALL that is the whole query.';
  throw compileFault('UnexpectedSyntax', message, call);
}

/** `alone` is whether the call is the whole query. */
export function checkCall(call: CallClause, alone: boolean, place: Place): CallClause {
  const signature = place.checking.environment.procedure(call.procedure);
  if (signature === undefined) {
    const message = `There is no procedure ${quote(call.procedure)}.`;
    throw compileFault('ProcedureNotFound', message, call, 'ProcedureError');
  }
  if (signature.writes) place.checking.writes = true;
  const args = argumentsOf(call, signature, alone, place);
  const yields = yieldsOf(call, signature, alone);
  for (const item of yields) {
    const output = signature.outputs.find(({ name }) => name === item.column);
    if (output === undefined) {
      const known = signature.outputs.map(({ name }) => name).join(', ') || 'nothing';
      const message = `${call.procedure}() has no column ${quote(item.column)}. It yields ${known}.`;
      throw compileFault('UndefinedVariable', message, item);
    }
    place.variables.declare(item.variable, output.type, item);
  }
  return { ...call, args, yields, where: checkWhere(call.where, place) };
}
