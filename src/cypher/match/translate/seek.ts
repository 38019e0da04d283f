import type { Step, Variable } from '../../../query/plan.js';
import type { Predicate } from '../../../query/predicate.js';
import { where } from '../../../query/steps.js';
import type { StoredTerm, Term } from '../../../query/table-plan.js';
import type { Draft, Element } from './draft.js';

/**
 * Finds a node by its indexes, where a property of it must equal one of a node that is known. The
 * type of that value shows only row by row, so there is a search for each domain that is indexed,
 * and one for all other values.
 */
export function seekFor(
  node: Element,
  predicates: readonly Predicate[],
  unbound: ReadonlySet<Variable>,
  draft: Draft,
): Step | undefined {
  const { as } = node;
  for (const [own, other] of predicates.flatMap(joinedProperties)) {
    const domains = new Set(draft.indexedDomains(node, own.key, true));
    domains.delete('json');
    if (own.of !== as || unbound.has(other.of) || domains.size === 0) continue;
    const pairs = Array.from(domains, (domain): [Term, Term] => [
      { kind: 'indexed', of: as, key: own.key, domain },
      { kind: 'within', value: other, domain },
    ]);
    const scan: Step = { kind: 'nodes', as, labels: [node.owners] };
    const searches = pairs.map(([left, right]) => [
      scan,
      where({ kind: 'relate', left, operator: '=', right }),
    ]);
    const elsewhere = pairs.flat().map((value) => where({ kind: 'null', value }));
    const present = where({ kind: 'null', value: other, negated: true });
    return { kind: 'union', as, branches: [...searches, [scan, present, ...elsewhere]] };
  }
  return undefined;
}

/** The two properties that a predicate finds equal, each way round. */
function joinedProperties(it: Predicate): [StoredTerm, StoredTerm][] {
  if (it.kind !== 'relate' || it.operator !== '=') return [];
  const { left, right } = it;
  if (left.kind !== 'canonical' || right.kind !== 'canonical') return [];
  return [
    [left.value, right.value],
    [right.value, left.value],
  ];
}
