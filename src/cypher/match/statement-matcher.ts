import type { Row as StoredRow, Table } from '../../core/records.js';
import type { Context, Evaluator } from '../expressions/context.js';
import { settle } from '../expressions/lookups.js';
import type { Row, Scope } from '../expressions/scope.js';
import type { Planning } from '../run/planning.js';
import type { PlanStep } from '../run/stage.js';
import type { Expression } from '../syntax/tree.js';
import { variablesIn } from '../syntax/walk.js';
import { isEntity } from '../values/entities.js';
import { truth, wrongType } from '../values/faults.js';
import { Batch, type Operand } from './batch.js';
import { describeMatch, printConditions, tidy } from './describe.js';
import { matchesWhere, type Matcher, type Matches } from './matcher.js';
import { PreparedRead } from './prepared-read.js';
import type { Request } from './request.js';
import { Draft } from './translate/draft.js';
import { Inputs } from './translate/inputs.js';
import { inputsOf } from './translate/translate.js';
import { variantOf, type Variant } from './variant.js';

/** Each mix of kinds among the operands has a plan of its own. The latest few are kept. */
const MOST_VARIANTS = 8;

/** A draft in which to try translations before any row is known. */
export function trialDraft(before: Scope): Draft {
  const unknown: Operand = { evaluate: () => null, constant: true };
  return new Draft(new Inputs(() => unknown, undefined), (name) => before.has(name), []);
}

/** Answers a request with one statement for each batch, and checks what SQL could not. */
export class StatementMatcher implements Matcher {
  readonly #request: Request;
  readonly #planning: Planning;
  readonly #bound: readonly { name: string; slot: number; table: Table }[];
  readonly #operands = new WeakMap<Expression, Operand>();
  readonly #checks = new Map<Expression, Evaluator>();
  #reads: PreparedRead[] = [];
  #revision = -1;

  constructor(request: Request, planning: Planning) {
    this.#request = request;
    this.#planning = planning;
    const { graph, before } = request;
    this.#bound = inputsOf(graph, { isInput: (name) => before.has(name) }).map(([name, table]) => {
      return { name, table, slot: before.slotOf(name) };
    });
  }

  /** Compiles a condition now, so that the query knows of the statements that it may send. */
  check(condition: Expression): Evaluator {
    const { after } = this.#request;
    const check = this.#checks.get(condition) ?? this.#planning.compile(condition, after.child());
    this.#checks.set(condition, check);
    return check;
  }

  /** @returns False, before it gives any match, for a page that SQL cannot give. */
  async *match(input: readonly Row[], context: Context): AsyncGenerator<Matches, boolean> {
    const places: number[] = [];
    const rows = input.filter((row, at) => this.#canMatch(row) && places.push(at) > 0);
    if (rows.length === 0) return this.#request.page === undefined;
    const batch = new Batch(rows, context);
    const [read, values] = await batch.settled(() => {
      const chosen = this.#readFor(batch);
      return [chosen, chosen.values(batch)] as const;
    });
    const { variant } = read;
    if (variant === undefined) return false;
    for await (const found of read.rows(batch, values)) {
      if (variant.doubtAt !== undefined && found[0]?.[variant.doubtAt] === 'true') return false;
      let matches = matchesIn(found, variant, batch, places);
      for (const condition of variant.residue) {
        const check = this.check(condition);
        const verdicts = await settle(matches.rows, context, (row) => truth(check(row, context)));
        matches = matchesWhere(matches, verdicts);
      }
      yield matches;
    }
    return true;
  }

  explain(context: Context): readonly PlanStep[] {
    const { graph, optionals, counts, page, before } = this.#request;
    const batch = Batch.sample(context, !page && before.names.length > 0);
    const read = this.#prepare(batch);
    if (read.variant === undefined) return [];
    const { residue } = read.variant;
    const counted = counts?.length ? ', counted' : ', without repeats';
    const done = [
      describeMatch(
        graph,
        graph.conditions.filter((it) => !residue.includes(it)),
      ),
      ...optionals.map((it) => ` OPTIONAL ${describeMatch(it, it.conditions)}`),
      page ? ` ${page.description}` : counts ? counted : '',
    ];
    const [description = '', left = ''] = tidy([
      done.join(''),
      `WHERE ${printConditions(residue)}`,
    ]);
    const { sql } = read.statement(batch, []);
    const checked: PlanStep[] =
      residue.length > 0 ? [{ runsIn: 'process', description: left }] : [];
    return [{ runsIn: 'database', description, sql }, ...checked];
  }

  /** A null, or what the query has deleted, is in no pattern. */
  #canMatch(row: Row): boolean {
    return this.#bound.every(({ name, slot, table }) => {
      const value = row[slot] ?? null;
      if (value === null) return false;
      if (isEntity(value) && value.table === table) return !value.deleted;
      throw wrongType(`The variable ${name} of a pattern`, `a ${table}`, value);
    });
  }

  #readFor(batch: Batch): PreparedRead {
    const { revision } = this.#planning.store.rules;
    if (revision !== this.#revision) [this.#reads, this.#revision] = [[], revision];
    const known = this.#reads.find((read) => read.serves(batch));
    if (known !== undefined) return known;
    const read = this.#prepare(batch);
    this.#reads = [read, ...this.#reads.slice(0, MOST_VARIANTS - 1)];
    return read;
  }

  #prepare(batch: Batch): PreparedRead {
    const { before } = this.#request;
    const inputs = new Inputs((expression) => this.#operand(expression), batch);
    const built = [...this.#planning.store.rules.built().values()];
    const draft = new Draft(inputs, (name) => before.has(name), built);
    return new PreparedRead(variantOf(this.#request, draft), inputs);
  }

  #operand(expression: Expression): Operand {
    const { before } = this.#request;
    const operand = this.#operands.get(expression) ?? {
      evaluate: this.#planning.compile(expression, before.child()),
      constant: ![...variablesIn(expression)].some((name) => before.has(name)),
    };
    this.#operands.set(expression, operand);
    return operand;
  }
}

function matchesIn(
  found: readonly StoredRow[],
  { readers, placeAt }: Variant,
  { rows: input, context }: Batch,
  places: readonly number[],
): Matches {
  const matches: Matches = { rows: [], owners: [] };
  for (const columns of found) {
    const place = placeAt === undefined ? 0 : Number(columns[placeAt]) - 1;
    const row = input[place]!.slice();
    for (const { slot, read } of readers) row[slot] = read(columns, context);
    matches.rows.push(row);
    matches.owners.push(places[place]!);
  }
  return matches;
}
