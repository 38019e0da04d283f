import type { CallClause, Statement } from '../syntax/tree.js';
import type { ProcedureField, ProcedureSignature } from './checking.js';

function callsIn(node: object): CallClause[] {
  const inside = Object.values(node).flatMap((child: unknown) =>
    typeof child === 'object' && child ? callsIn(child) : [],
  );
  // No other node is of this kind.
  return 'kind' in node && node.kind === 'call' ? [node as CallClause, ...inside] : inside;
}

function field(name: string): ProcedureField {
  return { name, type: 'any', optional: true };
}

/** For each procedure that the statement calls, a signature that fits all of those calls. */
export function assumedProcedures(statement: Statement): Map<string, ProcedureSignature> {
  const signatures = new Map<string, ProcedureSignature>();
  for (const { procedure, args = [], yields } of callsIn(statement)) {
    const { inputs = [], outputs = [] } = signatures.get(procedure) ?? {};
    const columns = typeof yields === 'object' ? yields.map(({ column }) => field(column)) : [];
    signatures.set(procedure, {
      inputs: [...inputs, ...args.map((_, at) => field(String(at)))],
      outputs: [...outputs, ...columns],
    });
  }
  return signatures;
}
