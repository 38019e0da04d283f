import { compileFault } from '../syntax/faults.js';
import { inPlaceOf } from '../syntax/positions.js';
import type { Clause, Query, ReturnClause, WithClause } from '../syntax/tree.js';
import { variablesIn } from '../syntax/walk.js';
import { WRITING_CLAUSES } from '../syntax/words.js';
import type { Checking, Place } from './checking.js';
import { checkExpression, checkList, checkPatterns, checkWhere } from './expressions.js';
import { checkCall } from './procedures.js';
import { checkProjection, itemOf } from './projections.js';
import { elementOf } from './types.js';
import { Variables } from './variables.js';
import { checkDeleted, checkMade, checkSetItems } from './writes.js';

function misplaced(message: string, node: object | undefined): Error {
  return compileFault('InvalidClauseComposition', message, node);
}

/** A clause that keeps the variables in scope, and may add to them. */
function checkClause(clause: Exclude<Clause, WithClause | ReturnClause>, place: Place): Clause {
  switch (clause.kind) {
    case 'match': {
      const patterns = checkPatterns(clause.patterns, place);
      return { ...clause, patterns, where: checkWhere(clause.where, place) };
    }
    case 'unwind': {
      const { expression, type } = checkExpression(clause.list, place);
      place.variables.declare(clause.variable, elementOf(type), clause);
      return { ...clause, list: expression };
    }
    case 'call':
      return checkCall(clause, false, place);
    case 'create':
      return { ...clause, patterns: clause.patterns.map((it) => checkMade(it, 'CREATE', place)) };
    case 'merge': {
      const pattern = checkMade(clause.pattern, 'MERGE', place);
      const onCreate = checkSetItems(clause.onCreate, place);
      return { ...clause, pattern, onCreate, onMatch: checkSetItems(clause.onMatch, place) };
    }
    case 'set':
      return { ...clause, items: checkSetItems(clause.items, place) };
    case 'delete':
      return { ...clause, targets: clause.targets.map((target) => checkDeleted(target, place)) };
    case 'foreach': {
      const { list, each } = checkList(clause.list, place);
      const variables = new Variables(place.variables).set(clause.variable, each);
      return { ...clause, list, clauses: checkClauses(clause.clauses, { ...place, variables }) };
    }
  }
}

/** For each outer variable that a subquery names, the index of the last clause that needs it. */
function lastUses(clauses: readonly Clause[], outer: Variables): Map<string, number> {
  const uses = new Map<string, number>();
  clauses.forEach((clause, at) => {
    const afterItems =
      clause.kind === 'with' ? variablesIn([clause.orderBy, clause.where]) : undefined;
    for (const name of variablesIn(clause)) {
      if (outer.has(name)) uses.set(name, afterItems?.has(name) ? at : at - 1);
    }
  });
  return uses;
}

function checkClauses(clauses: readonly Clause[], start: Place, outer?: Variables): Clause[] {
  const { checking } = start;
  let needed = outer ? [...lastUses(clauses, outer)] : [];
  let place = start;
  return clauses.map((clause, at) => {
    if (clauses[at - 1]?.kind === 'return') {
      throw misplaced('Expected nothing after RETURN. Use WITH to go on.', clause);
    }
    const signature = clause.kind === 'call' && checking.environment.procedure(clause.procedure);
    if (WRITING_CLAUSES.includes(clause.kind) || (signature && signature.writes)) {
      if (outer) throw misplaced('A subquery cannot write. Expected a clause that reads.', clause);
      checking.writes = true;
    }
    if (clause.kind !== 'with' && clause.kind !== 'return') {
      return inPlaceOf(clause, checkClause(clause, place));
    }
    needed = needed.filter(([, last]) => last >= at);
    const kept = needed.map(([name]) => name);
    const checked = checkProjection(clause, place, kept);
    place = { checking, variables: checked.variables };
    return inPlaceOf(clause, checked.clause);
  });
}

/** A CALL that is the whole query returns what it yields. */
function checkLoneCall(call: Extract<Clause, { kind: 'call' }>, place: Place): Clause[] {
  const checked = inPlaceOf(call, checkCall(call, true, place));
  const items = place.variables.names().map(itemOf);
  const paging = { orderBy: [], skip: undefined, limit: undefined };
  const give: Clause = { kind: 'return', distinct: false, star: false, items, ...paging };
  return items.length > 0 ? [checked, give] : [checked];
}

function checkBranch(clauses: readonly Clause[], checking: Checking, outer?: Variables): Clause[] {
  const place = { checking, variables: new Variables(outer) };
  const last = clauses.at(-1);
  if (!outer && clauses.length === 1 && last?.kind === 'call') return checkLoneCall(last, place);
  const checked = checkClauses(clauses, place, outer);
  const ends = last?.kind === 'return' || (last?.kind === 'call' && last.yields === undefined);
  if (outer || ends || (last && WRITING_CLAUSES.includes(last.kind))) return checked;
  throw misplaced('Expected RETURN, or a clause that writes, after this.', last);
}

export function columnsOf(clauses: readonly Clause[] | undefined): string[] {
  const last = clauses?.at(-1);
  return last?.kind === 'return' ? last.items.map((item) => item.name) : [];
}

/** The branch with its columns in this order. */
function aligned(clauses: Clause[], columns: readonly string[]): Clause[] {
  const last = clauses.at(-1);
  const items = new Map(last?.kind === 'return' ? last.items.map((it) => [it.name, it]) : []);
  if (items.size !== columns.length || !columns.every((name) => items.has(name))) {
    const message = 'Expected the same columns in every part of a UNION. Name them with AS.';
    throw compileFault('DifferentColumnsInUnion', message, last);
  }
  if (last?.kind !== 'return') return clauses;
  const ordered = columns.flatMap((name) => items.get(name) ?? []);
  return clauses.with(-1, inPlaceOf(last, { ...last, items: ordered }));
}

/** With `outer`, the query is a subquery that sees those variables. */
export function checkQuery(query: Query, checking: Checking, outer?: Variables): Query {
  const branches = query.branches.map((clauses) => checkBranch(clauses, checking, outer));
  const columns = columnsOf(branches[0]);
  return { ...query, branches: branches.map((clauses) => aligned(clauses, columns)) };
}
