import type { Step } from '../../../query/plan.js';
import type { Predicate } from '../../../query/predicate.js';
import type { Expression } from '../../syntax/tree.js';
import { variablesIn } from '../../syntax/walk.js';
import { elementTestOf, type ElementTest } from '../element-tests.js';
import { graphOf, variable, type PatternGraph, type Patterns } from '../pattern-graph.js';
import { exactly, type Condition } from './comparisons.js';
import { Conditions } from './conditions.js';
import type { Draft, Element } from './draft.js';
import { asParameter, KIND, kindOf } from './kinds.js';
import { and, NEVER } from './sides.js';
import { Walk } from './walk.js';

/** A pattern as steps, and what became of each of its conditions. */
export interface Translation {
  readonly steps: readonly Step[];
  /** `undefined` for one that SQL knows nothing of. */
  readonly conditions: ReadonlyMap<Expression, Condition | undefined>;
}

/** Whether SQL leaves nothing of a condition for the process to check. */
export function isDecided(condition: Condition | undefined): condition is Condition {
  return condition?.doubt === NEVER;
}

/**
 * Adds the pattern's new names to the draft. Those of the input rows that it mentions must hold
 * nodes and relationships, as the pattern has them.
 */
export function translate(graph: PatternGraph, draft: Draft, optional: boolean): Translation {
  const known = new Set(draft.meanings.keys());
  declare(graph, draft, optional);
  const given = inputsOf(graph, draft).filter(([name]) => !known.has(name));
  const bindings = given.map(([name, table]): Step => {
    const id = draft.inputs.term(variable(name), 'bigint', (it) => asParameter(it, table));
    return { kind: 'bind', as: draft.element(name).as, table, id };
  });
  const translator = new Conditions(draft, innerSteps);
  const conditions = new Map(
    graph.conditions.map((it) => [
      it,
      forEachElement(it, graph, draft) ?? translator.where(it, true),
    ]),
  );
  const predicates = [...conditions.values()].flatMap((it) => (it ? [it.predicate] : []));
  const bound = [...known, ...given.map(([name]) => name)];
  return { steps: [...bindings, ...new Walk(graph, draft, bound, predicates).steps()], conditions };
}

/** The variables of the input rows that the pattern has as a node or a relationship. */
export function inputsOf(
  { nodes, edges }: PatternGraph,
  { isInput }: Pick<Draft, 'isInput'>,
): [name: string, table: Element['kind']][] {
  const all = new Map<string, Element['kind']>();
  for (const name of nodes.keys()) all.set(name, 'node');
  for (const { name } of edges) all.set(name, 'relationship');
  return [...all].filter(([name]) => isInput(name));
}

function declare({ nodes, edges, paths }: PatternGraph, draft: Draft, optional: boolean): void {
  const { meanings, inputs } = draft;
  const element = (kind: Element['kind'], owners: readonly string[]): Element => {
    return { kind, as: inputs.nextVariable(), owners, optional };
  };
  for (const [name, labels] of nodes) {
    if (!meanings.has(name)) meanings.set(name, element('node', labels));
  }
  for (const { name, types, range } of edges) {
    if (meanings.has(name)) continue;
    const relationship = element('relationship', types.length === 1 ? types : []);
    const run = { kind: 'run', optional, relationship, reversed: false } as const;
    meanings.set(
      name,
      range
        ? { ...run, as: inputs.nextVariable(), node: element('node', []), filters: [] }
        : relationship,
    );
  }
  for (const path of paths) meanings.set(path.name, { kind: 'path', ...path });
}

function innerSteps(match: Patterns, draft: Draft): readonly Step[] | undefined {
  const graph = graphOf([match], (name) => draft.isInput(name) || draft.meanings.has(name));
  if (graph.shortest.length > 0 || !fits(graph, draft)) return undefined;
  const { steps, conditions } = translate(graph, draft, false);
  return [...conditions.values()].every(isDecided) ? steps : undefined;
}

/** Whether the earlier variables in a pattern are sure to hold what it takes them for. */
export function fits(graph: PatternGraph, draft: Draft): boolean {
  const all = inputsOf(graph, {
    isInput: (name) => draft.isInput(name) || draft.meanings.has(name),
  });
  return all.every(([name, table]) => {
    const meaning = draft.meanings.get(name);
    if (meaning !== undefined) return meaning.kind === table;
    return draft.inputs.observe(variable(name), kindOf) === KIND[table];
  });
}

/** Puts `all(x IN nodes(p) WHERE …)` and its kin on each element, so that a walk stops early. */
function forEachElement(it: Expression, graph: PatternGraph, draft: Draft): Condition | undefined {
  const test = elementTestOf(it);
  if (test === undefined) return undefined;
  const path = graph.paths.find(({ name }) => test.isPath && name === test.of);
  const edges =
    path?.edges ?? graph.edges.filter((e) => !test.isPath && e.range && e.name === test.of);
  if (path === undefined && edges.length === 0) return undefined;
  const isNodes = test.table === 'node';
  const fixed = isNodes
    ? [...(path ? [path.start] : []), ...edges.map(({ right }) => right)]
    : edges.flatMap(({ name, range }) => (range ? [] : [name]));
  const runs = edges.flatMap(({ name, range }) => (range ? [draft.run(name)] : []));
  const elements = [
    ...runs.map((run) => run[test.table]),
    ...fixed.map((name) => draft.element(name)),
  ];
  const predicates: Predicate[] = [];
  for (const element of elements) {
    const inner = new Conditions(draft.childWith(test.variable, element), innerSteps);
    const condition = readsOnly(test, draft) ? inner.where(test.where, test.wanted) : undefined;
    if (!isDecided(condition)) return undefined;
    predicates.push(condition.predicate);
  }
  runs.forEach((run, at) => run.filters.push(predicates[at]!));
  return exactly(and(...predicates.slice(runs.length)));
}

/** Whether the test reads, of what the statement finds, its own element alone. */
function readsOnly({ variable: own, where }: ElementTest, draft: Draft): boolean {
  return [...variablesIn(where)].every((name) => name === own || !draft.found(variable(name)));
}
