import type { Table } from '../../../core/records.js';
import type { Domain } from '../../../core/values/domain.js';
import type { Declaration } from '../../../model/declaration.js';
import type { Variable } from '../../../query/plan.js';
import type { Predicate } from '../../../query/predicate.js';
import type { Expression } from '../../syntax/tree.js';
import { variablesIn } from '../../syntax/walk.js';
import type { NamedPath } from '../pattern-graph.js';
import { holdsPattern, isRandom } from '../purity.js';
import type { Inputs } from './inputs.js';

/** A node or a relationship of the plan. */
export interface Element {
  readonly kind: Table;
  readonly as: Variable;
  /** Labels that it is sure to have, or its one type. */
  readonly owners: readonly string[];
  /** Whether it may be null. */
  readonly optional: boolean;
}

/** The relationships of an edge with a range. */
export interface Run {
  readonly kind: 'run';
  readonly as: Variable;
  readonly optional: boolean;
  /** One step of the walk, and what each step must pass. */
  readonly relationship: Element;
  readonly node: Element;
  readonly filters: Predicate[];
  /** Whether it is walked from the right. */
  reversed: boolean;
}

export type Meaning = Element | Run | ({ readonly kind: 'path' } & NamedPath);

/** What the names of a query stand for in a plan that is being made. */
export class Draft {
  constructor(
    readonly inputs: Inputs,
    /** Whether a name is a variable of the input rows. */
    readonly isInput: (name: string) => boolean,
    readonly declarations: readonly Declaration[],
    readonly meanings = new Map<string, Meaning>(),
  ) {}

  /** A draft for a subquery, whose names this one does not see. */
  child(): Draft {
    return new Draft(this.inputs, this.isInput, this.declarations, new Map(this.meanings));
  }

  /** The same, with the variable of a quantifier, which may hide another. */
  childWith(name: string, element: Element): Draft {
    const isInput = (it: string): boolean => it !== name && this.isInput(it);
    const meanings = new Map(this.meanings).set(name, element);
    return new Draft(this.inputs, isInput, this.declarations, meanings);
  }

  /** What an expression stands for, if it is a variable that the statement finds. */
  found(expression: Expression | undefined): Meaning | undefined {
    if (expression?.kind !== 'variable' || this.isInput(expression.name)) return undefined;
    return this.meanings.get(expression.name);
  }

  element(name: string): Element {
    const meaning = this.meanings.get(name);
    if (isElement(meaning)) return meaning;
    throw new Error(`The variable ${name} is no node or relationship of the plan.`);
  }

  run(name: string): Run {
    const meaning = this.meanings.get(name);
    if (meaning?.kind === 'run') return meaning;
    throw new Error(`The variable ${name} is no list of relationships of the plan.`);
  }

  /** Whether an expression can be evaluated before the statement is sent. */
  isOperand(expression: Expression): boolean {
    const isFound = (name: string): boolean => this.meanings.has(name) && !this.isInput(name);
    if ([...variablesIn(expression)].some(isFound)) return false;
    return !holdsPattern(expression) && !isRandom(expression);
  }

  /** The domains in which a property is indexed. @param leading Only where it is the first key. */
  indexedDomains({ kind, owners }: Element, key: string, leading = false): Domain[] {
    return this.declarations.flatMap((it) => {
      if (!('keys' in it) || it.table !== kind || !owners.includes(it.owner)) return [];
      const keys = leading ? it.keys.slice(0, 1) : it.keys;
      return keys.filter((indexed) => indexed.key === key).map(({ domain }) => domain);
    });
  }
}

export function isElement(meaning: Meaning | undefined): meaning is Element {
  return meaning?.kind === 'node' || meaning?.kind === 'relationship';
}
