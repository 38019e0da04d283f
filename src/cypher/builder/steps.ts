/** A builder is a list of steps. Each adds a clause to those before it, or changes the last. */
import { filterClause, startClause, type StartPoint } from '../syntax/start-points.js';
import type { Clause, Expression, Projection, SetItem } from '../syntax/tree.js';
import { WRITING_CLAUSES } from '../syntax/words.js';
import { invalidQuery, type Naming, type Source } from './naming.js';
import { writePattern, type PartSource, type PathSource } from './pattern-sources.js';
import { connect } from './sources.js';

export type Step = (clauses: Clause[], naming: Naming) => void;

export function runSteps(steps: readonly Step[], naming: Naming): Clause[] {
  const clauses: Clause[] = [];
  for (const step of steps) step(clauses, naming);
  return clauses;
}

export function adding(make: (naming: Naming) => Clause): Step {
  return (clauses, naming) => void clauses.push(make(naming));
}

export function matchStep(paths: readonly PathSource[], optional: boolean): Step {
  return adding((naming) => ({
    kind: 'match',
    optional,
    patterns: paths.map((path) => writePattern(path, optional ? 'optional' : 'match', naming)),
    where: undefined,
  }));
}

/** The clause of a START, and then what the variable's labels, types and properties ask for. */
export function startStep(
  element: 'node' | 'relationship',
  part: PartSource,
  pointOf: (naming: Naming) => StartPoint,
): Step {
  const any = (): PartSource => ({ names: [], entity: undefined, properties: undefined });
  const path: PathSource =
    element === 'node'
      ? { first: part, hops: [] }
      : { first: any(), hops: [{ relationship: part, direction: 'out', node: any() }] };
  return (clauses, naming) => {
    if (naming.isBound(part) || part.range) {
      throw invalidQuery('A start needs a variable for one node or relationship, not yet bound.');
    }
    const point = pointOf(naming);
    const patterns = [writePattern(path, 'match', naming)];
    const start = startClause(element, naming.nameOf(part), point);
    if (start.kind === 'match') clauses.push({ ...start, patterns });
    else if (part.names.length === 0 && !part.properties) clauses.push(start);
    else clauses.push(start, { kind: 'match', optional: false, patterns, where: undefined });
  };
}

export function whereStep(condition: Source): Step {
  return (clauses, naming) => {
    const test = naming.expressionOf(condition);
    const last = clauses.at(-1);
    if (last?.kind === 'return') throw invalidQuery('where() must come before return().');
    if (last && 'where' in last) {
      clauses[clauses.length - 1] = {
        ...last,
        where: connect('AND', last.where ? [last.where, test] : [test]),
      };
    } else clauses.push(filterClause(test));
  };
}

/** WITH or RETURN. A column with no name gets its variable's. */
export function projectStep(
  kind: 'with' | 'return',
  columns: readonly (readonly [name: string | undefined, source: Source])[],
): Step {
  return adding((naming) => {
    const names = new Map<Source, string>();
    const items = columns.map(([given, source]) => {
      const expression = naming.expressionOf(source);
      const name = given === undefined ? naming.choose(source) : naming.reserve(given);
      names.set(source, name);
      return { expression, name };
    });
    naming.project(names, kind === 'return');
    const all = {
      distinct: false,
      star: false,
      items,
      orderBy: [],
      skip: undefined,
      limit: undefined,
    };
    return kind === 'with' ? { kind, ...all, where: undefined } : { kind, ...all };
  });
}

/** The parts of a WITH or RETURN, in the order in which Cypher applies them. */
const PARTS = ['distinct', 'orderBy', 'skip', 'limit', 'where'] as const;

/** Sets a part of the last WITH or RETURN. */
export function shapeStep<Part extends (typeof PARTS)[number] & keyof Projection>(
  part: Part,
  make: (naming: Naming) => Projection[Part],
): Step {
  return (clauses, naming) => {
    const last = clauses.pop();
    if (last?.kind !== 'with' && last?.kind !== 'return') {
      throw invalidQuery(`${part}() must follow with() or return().`);
    }
    const set = new Map<string, unknown>(Object.entries(last));
    const later = PARTS.slice(PARTS.indexOf(part)).find((it) => [set.get(it)].flat().some(Boolean));
    if (later !== undefined) {
      const order = PARTS.map((it) => `${it}()`).join(', ');
      throw invalidQuery(`${part}() cannot follow ${later}(). The order is ${order}, once each.`);
    }
    clauses.push({ ...last, [part]: make(naming) });
  };
}

export function assignments(
  target: Source,
  values: readonly { key: string; value: Source }[],
  naming: Naming,
): SetItem[] {
  const subject: Expression = naming.expressionOf(target);
  return values.map(({ key, value }) => ({
    kind: 'set-property',
    subject,
    key,
    value: naming.expressionOf(value),
  }));
}

/** Adds to the ON CREATE or ON MATCH of the last clause. */
export function mergeActionStep(
  event: 'onCreate' | 'onMatch',
  make: (naming: Naming) => SetItem[],
): Step {
  return (clauses, naming) => {
    const last = clauses.pop();
    if (last?.kind !== 'merge') throw invalidQuery(`${event}() must follow merge().`);
    clauses.push({ ...last, [event]: [...last[event], ...make(naming)] });
  };
}

export function foreachStep(list: Source, each: Source, body: readonly Step[]): Step {
  return adding((naming) => {
    const elements = naming.expressionOf(list);
    return naming.within(() => {
      const variable = naming.bind(each);
      const clauses = runSteps(body, naming);
      const reading = clauses.find(({ kind }) => !WRITING_CLAUSES.includes(kind));
      if (reading || clauses.length === 0) {
        throw invalidQuery('foreach() needs clauses that write, and no others.');
      }
      return { kind: 'foreach', variable, list: elements, clauses };
    });
  });
}
