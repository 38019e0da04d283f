import { withinStack } from '../syntax/nesting.js';
import { print } from '../syntax/print.js';
import type { QueryStatement } from '../syntax/tree.js';
import { readerOf, type EntityMaker, type Form } from './forms.js';
import { invalidQuery, Naming } from './naming.js';
import { runSteps, type Step } from './steps.js';

/** All that a builder holds. */
export interface Recipe {
  /** The branches before the last UNION. */
  readonly earlier: readonly (readonly Step[])[];
  readonly all: boolean;
  readonly steps: readonly Step[];
  /** What the models say of each column. */
  readonly forms: ReadonlyMap<string, Form | undefined>;
}

export const NO_STEPS: Recipe = { earlier: [], all: true, steps: [], forms: new Map() };

export interface WrittenQuery {
  readonly statement: QueryStatement;
  readonly text: string;
  readonly parameters: Readonly<Record<string, unknown>>;
}

export function writeQuery({ earlier, steps, all }: Recipe): WrittenQuery {
  if (steps.length === 0) throw invalidQuery('The query is empty. Begin it with match().');
  const write = (naming: Naming): QueryStatement => {
    const branches = [...earlier, steps].map((it) => naming.within(() => runSteps(it, naming)));
    return { kind: 'query', explain: false, query: { branches, all } };
  };
  return withinStack(() => {
    const draft = new Naming();
    write(draft);
    const naming = new Naming(draft);
    const statement = write(naming);
    return { statement, text: print(statement), parameters: Object.freeze(naming.parameters) };
  });
}

function sameForm(one: Form | undefined, other: Form | undefined): boolean {
  if (one?.kind === 'list' && other?.kind === 'list') return sameForm(one.each, other.each);
  const reading = (form: Form | undefined): unknown => {
    if (form?.kind !== 'property') return form?.kind === 'entity' ? form.model : form;
    const { transformer, valueType, type } = form.property;
    return transformer ?? valueType?.class ?? (type === 'bigint' ? type : undefined);
  };
  return reading(one) === reading(other);
}

export function unite(left: Recipe, right: Recipe, all: boolean): Recipe {
  if ([left, right].some((side) => side.earlier.length > 0 && side.all !== all)) {
    throw invalidQuery('One query cannot have both union() and unionAll().');
  }
  for (const [name, form] of left.forms) {
    if (!sameForm(form, right.forms.get(name))) {
      throw invalidQuery(`The column ${name} must be of one model on both sides of a union.`);
    }
  }
  return { ...right, all, earlier: [...left.earlier, left.steps, ...right.earlier] };
}

/** Converts the columns of a row, in place, to what their types promise. */
export function rowReader(
  { forms }: Recipe,
  entitiesOf: EntityMaker,
): (row: Record<string, unknown>) => void {
  const readers = [...forms].flatMap(([name, form]) =>
    form ? [{ name, read: readerOf(form, entitiesOf) }] : [],
  );
  return (row) => {
    for (const { name, read } of readers) row[name] = read(row[name]);
  };
}
