import { checkCount, checkId, checkName, invalidArgument } from '../../core/arguments.js';
import { describe, isPlainObject } from '../../core/describe.js';
import { originOf } from '../../core/origin.js';
import type { Reference } from '../../core/reference.js';
import type { PropertyValue } from '../../core/values/value-types.js';
import type { StartPoint } from '../syntax/start-points.js';
import type { SetItem } from '../syntax/tree.js';
import { invalidQuery, type Naming } from './naming.js';
import { writePattern } from './pattern-sources.js';
import { NodeVariable, pathOf, RelationshipVariable } from './patterns.js';
import { assignmentsOf, derived, iterate, operandOf, termOf, valueSource } from './sources.js';
import * as step from './steps.js';
import { Descending, Term, type Test } from './term.js';
import type { Assignments, Operand, RowOf, Yielding, yields } from './types.js';
import { unite, writeQuery, type Recipe, type WrittenQuery } from './written-query.js';

type Start = { readonly part: 'node' | 'relationship' };
type AnyPattern = { readonly part: 'node' | 'path' };
type AnyTerm = Yielding<unknown>;
type Entity = { readonly id: number } | null;

function some<T>(items: readonly T[], call: string): readonly T[] {
  if (items.length === 0) throw invalidArgument(`${call} needs at least one argument.`);
  return items;
}

function recipeOf(given: unknown, call: string): Recipe {
  if (given instanceof CypherBuilder) return given.recipe;
  throw invalidArgument(`${call} needs a query that begins with cypher, not ${describe(given)}.`);
}

/**
 * A Cypher query, built clause by clause from `cypher`. Each method gives a new one. Run it with
 * `graph.query()`, whose rows are then of type `Row`. Every value in it is sent as a parameter.
 */
export class CypherBuilder<Row = never> {
  declare readonly [yields]: Row;
  /** @internal */
  readonly recipe: Recipe;
  #written: WrittenQuery | undefined;

  /** @internal */
  constructor(recipe: Recipe) {
    this.recipe = recipe;
  }

  /** @internal */
  get written(): WrittenQuery {
    return (this.#written ??= writeQuery(this.recipe));
  }

  /** The values of the parameters that `toCypher()` names. */
  get parameters(): Readonly<Record<string, unknown>> {
    return this.written.parameters;
  }

  /** The query as text. */
  toCypher(): string {
    return this.written.text;
  }

  /** Binds a variable to each of these nodes or relationships, given as entities or ids. */
  start(variable: Start, ...references: Reference[]): CypherBuilder<Row> {
    for (const reference of references) {
      if (originOf(reference)?.table !== variable?.part) checkId(reference, 'start()');
    }
    const ids = valueSource(references);
    return this.#start(variable, (naming) => ({ by: 'ids', ids: naming.expressionOf(ids) }));
  }

  /** Binds a variable to each entry of a named index that has this value for this key. */
  lookup(
    variable: Start,
    index: string,
    key: string,
    value: Operand<PropertyValue>,
  ): CypherBuilder<Row> {
    const names = { index: checkName(index, 'The index'), key: checkName(key, 'The key') };
    const sought = operandOf(value, 'lookup()');
    return this.#start(variable, (naming) => ({
      by: 'lookup',
      ...names,
      value: naming.expressionOf(sought),
    }));
  }

  /** Binds a variable to each hit of a query, in Lucene's syntax, of a named index. */
  search(variable: Start, index: string, query: Operand<string>): CypherBuilder<Row> {
    checkName(index, 'The index');
    const sought = operandOf(query, 'search()');
    return this.#start(variable, (naming) => ({
      by: 'query',
      index,
      query: naming.expressionOf(sought),
    }));
  }

  /** MATCH */
  match(...patterns: AnyPattern[]): CypherBuilder<Row> {
    const paths = some(patterns, 'match()').map((it) => pathOf(it, 'match()'));
    return this.#then(step.matchStep(paths, false));
  }

  /** OPTIONAL MATCH. The variables that it binds are made with `optional()`. */
  optionalMatch(...patterns: AnyPattern[]): CypherBuilder<Row> {
    const paths = some(patterns, 'optionalMatch()').map((it) => pathOf(it, 'optionalMatch()'));
    return this.#then(step.matchStep(paths, true));
  }

  /** WHERE, on the clause before. Several are joined by AND. */
  where(test: Test): CypherBuilder<Row> {
    return this.#then(step.whereStep(termOf(test, 'where()').asCondition()));
  }

  /** WHERE NOT. As in Cypher, a test that is null passes neither this nor `where()`. */
  whereNot(test: Test): CypherBuilder<Row> {
    const condition = termOf(test, 'whereNot()').asCondition();
    return this.#then(
      step.whereStep(derived([condition], (operand) => ({ kind: 'not', operand }))),
    );
  }

  /** UNWIND: a row for each element. It takes the variable that a list's `element()` gives. */
  unwind(element: AnyTerm): CypherBuilder<Row> {
    const { source } = termOf(element, 'unwind()');
    const { elementOf } = source;
    if (!elementOf) throw invalidArgument("unwind() needs what a list's element() gives.");
    return this.#then(
      step.adding((naming) => ({
        kind: 'unwind',
        list: naming.expressionOf(elementOf),
        variable: naming.bind(source),
      })),
    );
  }

  /** WITH: passes on only these terms. Any that is an aggregate groups the rows by the others. */
  with(...terms: AnyTerm[]): CypherBuilder<Row> {
    const sources = some(terms, 'with()').map((it) => termOf(it, 'with()').source);
    return this.#then(
      step.projectStep(
        'with',
        [...new Set(sources)].map((it) => [undefined, it]),
      ),
    );
  }

  /** RETURN: a column for each key. */
  return<Columns extends Readonly<Record<string, AnyTerm>>>(
    columns: Columns,
  ): CypherBuilder<RowOf<Columns>> {
    if (!isPlainObject(columns) || Object.keys(columns).length === 0) {
      throw invalidArgument('return() needs an object with a term for each column.');
    }
    const sources = Object.entries(columns).map(
      ([name, term]) => [checkName(name, 'A column'), termOf(term, 'return()').source] as const,
    );
    const forms = new Map(sources.map(([name, { form }]) => [name, form]));
    return new CypherBuilder({ ...this.#then(step.projectStep('return', sources)).recipe, forms });
  }

  /** DISTINCT, on the `with()` or `return()` before. */
  distinct(): CypherBuilder<Row> {
    return this.#then(step.shapeStep('distinct', () => true));
  }

  /** ORDER BY. For a key that sorts downward, give its `desc()`. */
  orderBy(...keys: (AnyTerm | Descending)[]): CypherBuilder<Row> {
    const sorts = some(keys, 'orderBy()').map((key) => ({
      source: (key instanceof Descending ? key : termOf(key, 'orderBy()')).source,
      descending: key instanceof Descending,
    }));
    return this.#then(
      step.shapeStep('orderBy', (naming) =>
        sorts.map(({ source, descending }) => ({
          expression: naming.expressionOf(source),
          descending,
        })),
      ),
    );
  }

  /** SKIP */
  skip(rows: number): CypherBuilder<Row> {
    const count = valueSource(checkCount(rows, 'The argument of skip()'));
    return this.#then(step.shapeStep('skip', (naming) => naming.expressionOf(count)));
  }

  /** LIMIT */
  limit(rows: number): CypherBuilder<Row> {
    const count = valueSource(checkCount(rows, 'The argument of limit()'));
    return this.#then(step.shapeStep('limit', (naming) => naming.expressionOf(count)));
  }

  /** UNION: the rows of both, each once. */
  union(other: Yielding<Row>): CypherBuilder<Row> {
    return new CypherBuilder(unite(this.recipe, recipeOf(other, 'union()'), false));
  }

  /** UNION ALL */
  unionAll(other: Yielding<Row>): CypherBuilder<Row> {
    return new CypherBuilder(unite(this.recipe, recipeOf(other, 'unionAll()'), true));
  }

  /** CREATE: makes what is not bound yet. */
  create(...patterns: AnyPattern[]): CypherBuilder<Row> {
    const paths = some(patterns, 'create()').map((it) => pathOf(it, 'create()'));
    return this.#then(
      step.adding((naming) => ({
        kind: 'create',
        patterns: paths.map((path) => writePattern(path, 'write', naming)),
      })),
    );
  }

  /** MERGE: matches the pattern, or else makes it. */
  merge(pattern: AnyPattern): CypherBuilder<Row> {
    const path = pathOf(pattern, 'merge()');
    return this.#then(
      step.adding((naming) => ({
        kind: 'merge',
        pattern: writePattern(path, 'write', naming),
        onCreate: [],
        onMatch: [],
      })),
    );
  }

  /** ON CREATE SET, on the `merge()` before. */
  onCreate<E extends Entity>(
    target: Yielding<E>,
    values: NoInfer<Assignments<E, null>>,
  ): CypherBuilder<Row> {
    return this.#then(step.mergeActionStep('onCreate', setting(target, values, 'onCreate()')));
  }

  /** ON MATCH SET, on the `merge()` before. */
  onMatch<E extends Entity>(
    target: Yielding<E>,
    values: NoInfer<Assignments<E, null>>,
  ): CypherBuilder<Row> {
    return this.#then(step.mergeActionStep('onMatch', setting(target, values, 'onMatch()')));
  }

  /** SET of some properties. `null` removes one. */
  set<E extends Entity>(
    target: Yielding<E>,
    values: NoInfer<Assignments<E, null>>,
  ): CypherBuilder<Row> {
    const items = setting(target, values, 'set()');
    return this.#then(step.adding((naming) => ({ kind: 'set', items: items(naming) })));
  }

  /** SET of labels. */
  addLabels(node: Yielding<Entity>, ...labels: string[]): CypherBuilder<Row> {
    return this.#label('add-labels', node, labels, 'addLabels()');
  }

  /** REMOVE of labels. */
  removeLabels(node: Yielding<Entity>, ...labels: string[]): CypherBuilder<Row> {
    return this.#label('remove-labels', node, labels, 'removeLabels()');
  }

  /** DELETE, which fails for a node that still has relationships. */
  delete(...targets: Yielding<object | null>[]): CypherBuilder<Row> {
    return this.#delete(targets, false, 'delete()');
  }

  /** DETACH DELETE, which deletes a node's relationships too. */
  detachDelete(...targets: Yielding<object | null>[]): CypherBuilder<Row> {
    return this.#delete(targets, true, 'detachDelete()');
  }

  /** FOREACH: does the writes that `write` gives, such as `cypher.set(…)`, for each element. */
  foreach<Item>(
    list: Yielding<readonly Item[] | null>,
    write: (each: Term<Item>) => CypherBuilder,
  ): CypherBuilder<Row> {
    const { source } = termOf(list, 'foreach()');
    const { variable, result } = iterate(source, (it) => new Term<Item>(it), write, 'foreach()');
    const { steps, earlier } = recipeOf(result, 'The function of foreach()');
    return this.#then(step.foreachStep(source, variable, earlier.length > 0 ? [] : steps));
  }

  #then(next: step.Step): CypherBuilder<Row> {
    if (this.recipe.earlier.length > 0) {
      throw invalidQuery('Only another union can follow a union. Sort and limit each side.');
    }
    return new CypherBuilder({ ...this.recipe, steps: [...this.recipe.steps, next] });
  }

  #start(variable: unknown, point: (naming: Naming) => StartPoint): CypherBuilder<Row> {
    if (!(variable instanceof NodeVariable || variable instanceof RelationshipVariable)) {
      const wanted = 'cypher.node() or cypher.relationship()';
      throw invalidArgument(`A start needs a variable from ${wanted}, not ${describe(variable)}.`);
    }
    return this.#then(step.startStep(variable.part, variable.source, point));
  }

  #label(
    kind: 'add-labels' | 'remove-labels',
    node: unknown,
    given: string[],
    call: string,
  ): CypherBuilder<Row> {
    const { source } = termOf(node, call);
    const labels = some(given, call).map((label) => checkName(label, 'A label'));
    return this.#then(
      step.adding((naming) => ({
        kind: 'set',
        items: [{ kind, variable: naming.nameOf(source), labels }],
      })),
    );
  }

  #delete(given: readonly unknown[], detach: boolean, call: string): CypherBuilder<Row> {
    const sources = some(given, call).map((it) => termOf(it, call).source);
    return this.#then(
      step.adding((naming) => ({
        kind: 'delete',
        detach,
        targets: sources.map((it) => naming.expressionOf(it)),
      })),
    );
  }
}

function setting(target: unknown, values: unknown, call: string): (naming: Naming) => SetItem[] {
  const { source } = termOf(target, call);
  const given = assignmentsOf(source.form, values, call, true);
  if (given.length === 0) throw invalidArgument(`${call} needs at least one property.`);
  return (naming) => step.assignments(source, given, naming);
}
