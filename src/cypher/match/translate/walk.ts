import type { Direction } from '../../../core/direction.js';
import { ANY_LABELS, type LabelTest } from '../../../core/labels.js';
import type { Parameter } from '../../../query/parameter.js';
import type { Step, Variable } from '../../../query/plan.js';
import type { Predicate } from '../../../query/predicate.js';
import { variablesRead, where } from '../../../query/steps.js';
import type { Bound, Range } from '../../syntax/tree.js';
import type { Edge, PatternGraph } from '../pattern-graph.js';
import { boundAsExpression, depthOf } from './depths.js';
import type { Draft } from './draft.js';
import { seekFor } from './seek.js';
import { ACCESS, accessBy } from './selectivity.js';
import { ALWAYS, not } from './sides.js';

const REVERSED = { out: 'in', in: 'out', both: 'both' } as const;

/**
 * Orders a pattern into steps, outward from its most selective node, with each predicate as early
 * as it can be. Postgres may reorder plain hops, but not the recursion of a range.
 */
export class Walk {
  readonly #graph: PatternGraph;
  readonly #draft: Draft;
  readonly #steps: Step[] = [];
  readonly #unbound = new Set<Variable>();
  readonly #walked: Edge[] = [];
  #last: Variable | undefined;
  #waiting: { readonly predicate: Predicate; readonly reads: readonly Variable[] }[] = [];

  /** @param bound The names that have their values before these steps. */
  constructor(graph: PatternGraph, draft: Draft, bound: string[], predicates: Predicate[]) {
    this.#graph = graph;
    this.#draft = draft;
    for (const name of [...graph.nodes.keys(), ...graph.edges.map((edge) => edge.name)]) {
      if (!bound.includes(name)) this.#unbound.add(this.#variable(name));
    }
    for (const [name, labels] of graph.nodes) {
      const { as: of, optional, owners } = draft.element(name);
      if (!bound.includes(name)) continue;
      if (optional) this.#require({ kind: 'null', value: { kind: 'variable', of }, negated: true });
      const names = draft.isInput(name) ? labels : labels.filter((it) => !owners.includes(it));
      if (names.length > 0) this.#require({ kind: 'named', of, names });
    }
    for (const predicate of predicates) this.#require(predicate);
  }

  steps(): Step[] {
    const left = new Set(this.#graph.edges);
    for (;;) {
      this.#release();
      const edge = least(
        [...left].filter((it) => this.#isBound(it.left) || this.#isBound(it.right)),
        (it) => this.#costOf(it),
      );
      const start = edge ? undefined : this.#bestStart();
      const scanned = start === undefined ? undefined : this.#start(start);
      const taken = edge ?? scanned;
      if (edge) this.#follow(edge);
      if (taken) left.delete(this.#keepApart(taken));
      else if (start === undefined) return this.#steps;
    }
  }

  #variable(name: string): Variable {
    const meaning = this.#draft.meanings.get(name);
    return meaning?.kind === 'run' ? meaning.as : this.#draft.element(name).as;
  }

  #isBound(name: string): boolean {
    return !this.#unbound.has(this.#variable(name));
  }

  #labels(name: string): LabelTest {
    return this.#isBound(name) ? ANY_LABELS : [this.#graph.nodes.get(name) ?? []];
  }

  #require(predicate: Predicate): void {
    if (predicate === ALWAYS) return;
    this.#waiting.push({ predicate, reads: [...variablesRead(predicate)] });
  }

  #release(): void {
    this.#waiting = this.#waiting.filter(({ predicate, reads }) => {
      const isReady = !reads.some((it) => this.#unbound.has(it));
      if (isReady) this.#steps.push(where(predicate));
      return !isReady;
    });
  }

  #access(name: string): number {
    if (this.#isBound(name)) return ACCESS.id;
    const of = this.#variable(name);
    const ways = this.#waiting
      .filter(({ reads }) => reads.includes(of))
      .map(({ predicate }) => accessBy(predicate, of, this.#unbound));
    return Math.min(this.#graph.nodes.get(name)?.length ? ACCESS.label : ACCESS.scan, ...ways);
  }

  #costOf({ range, left, right }: Edge): number {
    return (range ? ACCESS.scan + 1 : 0) + Math.max(this.#access(left), this.#access(right));
  }

  #hopsAt(node: string): Edge[] {
    return this.#graph.edges.filter((it) => !it.range && (it.left === node || it.right === node));
  }

  /** A node is also as easy to find as a relationship at it. */
  #bestStart(): string | undefined {
    const nodes = [...this.#graph.nodes.keys()].filter((name) => !this.#isBound(name));
    return least(nodes, (node) =>
      Math.min(this.#access(node), ...this.#hopsAt(node).map((it) => this.#access(it.name) + 0.5)),
    );
  }

  /** @returns The edge that was scanned in its place: a node with no labels need not be read. */
  #start(node: string): Edge | undefined {
    const labels = this.#labels(node);
    const edge = this.#hopsAt(node).find(({ direction }) => direction !== 'both');
    if (edge === undefined || labels[0]?.length !== 0) {
      const joins = this.#waiting.map(({ predicate }) => predicate);
      const seek = seekFor(this.#draft.element(node), joins, this.#unbound, this.#draft);
      this.#take(node, (as) => seek ?? { kind: 'nodes', as, labels });
      return undefined;
    }
    const { left, right, types } = edge;
    const [start, end] = edge.direction === 'out' ? [left, right] : [right, left];
    const ends = { startLabels: this.#labels(start), endLabels: this.#labels(end) };
    const of = this.#take(edge.name, (as) => ({ kind: 'relationships', as, types, ...ends }));
    for (const [name, column] of [
      [start, 'start_id'],
      [end, 'end_id'],
    ] as const) {
      const known = { table: 'node', labels: this.#labels(name) } as const;
      const id = { kind: 'column', of, name: column } as const;
      this.#take(name, (as) => ({ kind: 'bind', as, id, ...known }));
    }
    return edge;
  }

  /** Adds the step that binds a name. */
  #take(name: string, step: (as: Variable) => Step): Variable {
    const as = this.#target(name);
    const made = step(as);
    this.#steps.push(made);
    if (made.kind === 'bind' || made.kind === 'repeat') this.#last = as;
    else this.#watchTime(as, made.kind === 'hop');
    return as;
  }

  /** Rows multiply at each scan after the first, and along three hops or more. */
  #watchTime(as: Variable, isHop: boolean): void {
    const last = this.#last;
    this.#last = as;
    if (last === undefined || (isHop && this.#walked.length < 2)) return;
    this.#steps.push(...this.#draft.inputs.timeCheck([last, as]));
  }

  /** The variable for the next step to bind. For a name that has its value, one that must equal it. */
  #target(name: string): Variable {
    const own = this.#variable(name);
    if (this.#unbound.delete(own)) return own;
    const as = this.#draft.inputs.nextVariable();
    this.#require({ kind: 'same', of: as, other: { of: own } });
    return as;
  }

  #follow(edge: Edge): void {
    const forward = this.#isBound(edge.left);
    const [near, far] = forward ? [edge.left, edge.right] : [edge.right, edge.left];
    const direction = forward ? edge.direction : REVERSED[edge.direction];
    const labels = this.#labels(far);
    this.#steps.push({ kind: 'focus', of: this.#variable(near) });
    if (edge.range === undefined) {
      const hop = { kind: 'hop', direction, types: edge.types, labels } as const;
      this.#take(far, (as) => ({ ...hop, as, relationshipAs: this.#target(edge.name) }));
      return;
    }
    this.#draft.run(edge.name).reversed = !forward;
    const { range } = edge;
    const of = this.#take(far, (as) => this.#repeat(edge, range, direction, as));
    const [names = []] = labels;
    if (names.length > 0) this.#require({ kind: 'named', of, names });
  }

  #repeat(edge: Edge, { min, max }: Range, direction: Direction, as: Variable): Step {
    const { inputs } = this.#draft;
    const { relationship, node, filters } = this.#draft.run(edge.name);
    const hop = { kind: 'hop', direction, types: edge.types, labels: ANY_LABELS } as const;
    // Tested at each step, so that the list is not needed, and a search for ends alone stays linear.
    const apart = this.#rivals(edge)
      .filter(({ range }) => range === undefined)
      .map(({ name }) => differ(relationship.as, this.#variable(name)));
    const depth = (bound: Bound | undefined): Parameter =>
      inputs.single(boundAsExpression(bound), 'bigint', (value) => depthOf(value, bound));
    const isShallow = inputs.observe(boundAsExpression(min), (it) =>
      Number(it === 0n || it === 1n),
    );
    return {
      kind: 'repeat',
      startAs: inputs.nextVariable(),
      body: [
        { ...hop, relationshipAs: relationship.as, as: node.as },
        ...[...apart, ...filters].map(where),
        ...inputs.timeCheck([node.as]),
      ],
      as,
      min: depth(min),
      max: depth(max),
      shallowMin: isShallow === 1,
      trail: true,
      relationshipsAs: this.#target(edge.name),
    };
  }

  /** The edges so far that could match the same relationship, and may not. */
  #rivals({ clause, types }: Edge): Edge[] {
    const overlaps = (other: readonly string[]): boolean =>
      types.length === 0 || other.length === 0 || other.some((type) => types.includes(type));
    return this.#walked.filter((other) => other.clause === clause && overlaps(other.types));
  }

  #keepApart(edge: Edge): Edge {
    const own = this.#variable(edge.name);
    for (const rival of this.#rivals(edge)) {
      const of = this.#variable(rival.name);
      if (rival.range) this.#require({ kind: 'disjoint', of, other: { of: own } });
      else if (!edge.range) this.#require(differ(own, of));
    }
    this.#walked.push(edge);
    return edge;
  }
}

function differ(of: Variable, other: Variable): Predicate {
  return not({ kind: 'same', of, other: { of: other } });
}

/** The first of those with the least cost. */
function least<T>(items: readonly T[], cost: (item: T) => number): T | undefined {
  const costs = items.map(cost);
  return items[costs.indexOf(Math.min(...costs))];
}
