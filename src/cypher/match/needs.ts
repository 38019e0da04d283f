import type { Clause, Expression, ReturnClause, WithClause } from '../syntax/tree.js';
import { childrenOf, hasAggregate, variablesIn } from '../syntax/walk.js';

/** What is read of a variable. */
export interface Need {
  /** Its id, its labels or type, its length, or all of it. */
  readonly aspects: Set<Aspect>;
  readonly keys: Set<string>;
}

type Aspect = 'identity' | 'name' | 'length' | 'whole';

const ASPECT_READ_BY = new Map<string, Aspect>([
  ['id', 'identity'],
  ['count', 'identity'],
  ['labels', 'name'],
  ['type', 'name'],
  ['length', 'length'],
  ['size', 'length'],
]);

/** What is read of each variable. It goes by names, so one that hides another can only add to it. */
export class Needs {
  readonly #needs = new Map<string, Need>();

  get(name: string): Need | undefined {
    return this.#needs.get(name);
  }

  add(name: string, aspects: Iterable<Aspect>, keys: Iterable<string> = []): this {
    const need = this.#needs.get(name) ?? { aspects: new Set(), keys: new Set() };
    for (const aspect of aspects) need.aspects.add(aspect);
    for (const key of keys) need.keys.add(key);
    this.#needs.set(name, need);
    return this;
  }

  /** @param aspect What is read of the expression's own value. */
  read(it: Expression, aspect: Aspect = 'whole'): this {
    if (it.kind === 'variable') return this.add(it.name, [aspect]);
    if (it.kind === 'property' && it.subject.kind === 'variable') {
      return this.add(it.subject.name, [], [it.key]);
    }
    if (it.kind === 'subquery' || it.kind === 'pattern-comprehension') {
      for (const name of variablesIn(it)) this.add(name, ['whole']);
      return this;
    }
    for (const child of childrenOf(it)) this.read(child, aspectReadBy(it));
    return this;
  }

  copy(): Needs {
    const copy = new Needs();
    for (const [name, { aspects, keys }] of this.#needs) copy.add(name, aspects, keys);
    return copy;
  }

  /** A write changes the one value that stands for an entity, so that value must be complete. */
  makeWhole(): this {
    for (const { aspects } of this.#needs.values()) aspects.add('whole');
    return this;
  }
}

/** What the clauses read of the variables that they begin with. */
export function needsOf(clauses: readonly Clause[], writes: boolean): Needs {
  return clauses.reduceRight((after, clause) => before(clause, after, writes), new Needs());
}

function before(clause: Clause, needs: Needs, writes: boolean): Needs {
  switch (clause.kind) {
    case 'with':
    case 'return':
      return beforeProjection(clause, needs);
    case 'match':
      for (const { nodes, relationships } of clause.patterns) {
        for (const { variable, properties } of [...nodes, ...relationships]) {
          if (variable !== undefined) needs.add(variable, ['identity']);
          if (properties !== undefined) needs.read(properties);
        }
      }
      return clause.where ? needs.read(clause.where) : needs;
    case 'unwind':
      return needs.read(clause.list);
    default:
      for (const name of variablesIn(clause)) needs.add(name, ['whole']);
      return writes ? needs.makeWhole() : needs;
  }
}

function beforeProjection(clause: WithClause | ReturnClause, after: Needs): Needs {
  const where = clause.kind === 'with' && clause.where ? [clause.where] : [];
  const merges = clause.distinct || clause.items.some((it) => hasAggregate(it.expression));
  const needs = new Needs();
  for (const it of merges ? [after] : [after, needs]) {
    for (const { expression } of clause.orderBy) it.read(expression, 'identity');
    for (const condition of where) it.read(condition);
  }
  for (const { name, expression } of clause.items) {
    if (expression.kind !== 'variable' || clause.kind === 'return') {
      needs.read(expression);
      continue;
    }
    const passed = after.get(name);
    if (passed !== undefined) needs.add(expression.name, passed.aspects, passed.keys);
    if (merges) needs.add(expression.name, ['identity']);
  }
  return needs;
}

function aspectReadBy(it: Expression): Aspect {
  switch (it.kind) {
    case 'function':
    case 'aggregate':
      return ASPECT_READ_BY.get(it.name) ?? 'whole';
    case 'has-labels':
      return 'name';
    case 'is-null':
      return 'identity';
    case 'binary':
      return ['=', '<>', 'IN'].includes(it.operator) ? 'identity' : 'whole';
    default:
      return 'whole';
  }
}
