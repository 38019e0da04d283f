import type { Domain } from '../../../core/values/domain.js';
import type { StoredTerm, Term } from '../../../query/table-plan.js';
import type { Expression } from '../../syntax/tree.js';
import { isElement, type Draft, type Element, type Meaning } from './draft.js';
import type { Sort } from './kinds.js';

/** An expression whose value SQL has. */
export type Subject =
  | { readonly kind: 'property'; readonly element: Element; readonly stored: StoredTerm }
  | { readonly kind: 'typed'; readonly sort: Sort; readonly term: Term };

export function subjectOf(it: Expression, draft: Draft): Subject | undefined {
  const typed = (sort: Sort, term: Term): Subject => ({ kind: 'typed', sort, term });
  if (it.kind === 'variable') {
    const found = draft.found(it);
    return isElement(found) ? typed(found.kind, { kind: 'variable', of: found.as }) : undefined;
  }
  if (it.kind === 'property') {
    const element = draft.found(it.subject);
    if (!isElement(element) || it.key.includes('\0')) return undefined;
    return { kind: 'property', element, stored: { kind: 'stored', of: element.as, key: it.key } };
  }
  const found = it.kind === 'function' ? draft.found(it.args[0]) : undefined;
  if (it.kind !== 'function' || found === undefined) return undefined;
  if (it.name === 'id' && isElement(found)) {
    return typed('number', { kind: 'variable', of: found.as });
  }
  if (it.name === 'type' && found.kind === 'relationship') {
    return typed('text', { kind: 'column', of: found.as, name: 'type' });
  }
  const measures = it.name === (found.kind === 'path' ? 'length' : 'size') && !isElement(found);
  return measures ? typed('number', lengthOf(found, draft)) : undefined;
}

/** The number of relationships in a path or a run. */
export function lengthOf(it: Exclude<Meaning, Element>, draft: Draft): Term {
  if (it.kind === 'run') return { kind: 'length', lists: [{ of: it.as }], plus: 0 };
  const lists = it.edges.flatMap(({ name, range }) => (range ? [{ of: draft.run(name).as }] : []));
  return { kind: 'length', lists, plus: it.edges.length - lists.length };
}

/** A property's value where it lies in the domain, in the form that an index has if there is one. */
export function inDomain(
  { element, stored }: Extract<Subject, { kind: 'property' }>,
  domain: Domain,
  draft: Draft,
): Term {
  return draft.indexedDomains(element, stored.key).includes(domain)
    ? { kind: 'indexed', of: stored.of, key: stored.key, domain }
    : { kind: 'within', value: stored, domain };
}

/** A term that is null just where the subject is. */
export function presenceOf(subject: Subject): Term {
  if (subject.kind === 'typed') return subject.term;
  return { kind: 'within', value: subject.stored, domain: 'json' };
}

/** A term by which equal values group together, unless they are lists or maps. */
export function canonicalOf(subject: Subject): Term {
  return subject.kind === 'typed' ? subject.term : { kind: 'canonical', value: subject.stored };
}
