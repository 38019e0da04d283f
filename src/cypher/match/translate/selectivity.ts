import type { Variable } from '../../../query/plan.js';
import type { Predicate } from '../../../query/predicate.js';
import { variablesRead } from '../../../query/steps.js';
import type { Term } from '../../../query/table-plan.js';

/** Ways to find an element, from the one that is likely to give the fewest. */
export const ACCESS = { id: 0, key: 1, range: 2, value: 3, filter: 4, label: 5, scan: 6 } as const;

/** How well a predicate finds a variable, by what is known already. */
export function accessBy(it: Predicate, of: Variable, unbound: ReadonlySet<Variable>): number {
  if (it.kind === 'and' || it.kind === 'or') {
    const parts = it.predicates.map((part) => accessBy(part, of, unbound));
    return it.kind === 'and' ? Math.min(ACCESS.scan, ...parts) : Math.max(ACCESS.id, ...parts);
  }
  const read = variablesRead(it);
  if (!read.has(of) || [...read].some((other) => other !== of && unbound.has(other))) {
    return ACCESS.scan;
  }
  if (it.kind !== 'relate') return ACCESS.filter;
  const own: Term = variablesRead(it.left).has(of) ? it.left : it.right;
  const pins = ['=', 'in', '@>'].includes(it.operator);
  if (own.kind === 'variable') return pins ? ACCESS.id : ACCESS.range;
  if (own.kind === 'indexed') return pins ? ACCESS.key : ACCESS.range;
  return pins ? ACCESS.value : ACCESS.filter;
}
