import { sql } from 'kysely';
import type { Domain } from '../../core/values/domain.js';
import { refuse } from '../../database/refusal.js';
import type { Sql } from '../../database/statement.js';
import type { Term, TermPredicate } from '../table-plan.js';
import { nodesAlong, relationshipsAlong } from './along.js';
import {
  all,
  column,
  comparable,
  hasLabels,
  hasType,
  inDomain,
  literal,
  placeholder,
  plainInDomain,
} from './expressions.js';
import type { Frame } from './frame.js';

const COMPOSITE = sql`'[]'::jsonb`;

/** A term's value, joining the rows that it reads to the frame if need be. */
export function termValue(frame: Frame, term: Term): Sql {
  switch (term.kind) {
    case 'given':
      return placeholder(term.value);
    case 'variable':
      return frame.value(term.of);
    case 'column':
      return term.name === 'id' ? frame.value(term.of) : column(frame.row(term.of), term.name);
    case 'stored':
      return sql`(${column(frame.row(term.of), 'properties')} -> ${literal(term.key)})`;
    case 'indexed':
      return comparable(column(frame.searchedRow(term.of), 'properties'), term.key, term.domain);
    case 'within':
      return within(termValue(frame, term.value), term.domain);
    case 'canonical':
      return canonical(termValue(frame, term.value));
    case 'spelled':
      return sql`(${termValue(frame, term.value)}::text collate "C")`;
    case 'length': {
      const lengths = term.lists.map(({ of }) => sql` + cardinality(${frame.value(of)})`);
      return sql`(${sql.lit(term.plus)}${sql.join(lengths, sql``)})`;
    }
    case 'along': {
      const along = term.table === 'node' ? nodesAlong : relationshipsAlong;
      return along(frame.compilation, frame.value(term.of));
    }
  }
}

export function termCondition(frame: Frame, predicate: TermPredicate): Sql {
  switch (predicate.kind) {
    case 'relate': {
      const [left, right] = [termValue(frame, predicate.left), termValue(frame, predicate.right)];
      if (predicate.operator === 'in') return sql`${left} = any(${right})`;
      return sql`${left} ${sql.raw(predicate.operator)} ${right}`;
    }
    case 'null':
      return sql`${termValue(frame, predicate.value)} is ${sql.raw(predicate.negated ? 'not ' : '')}null`;
    case 'composite':
      return sql`${termValue(frame, predicate.value)} = ${COMPOSITE}`;
    case 'named': {
      const { of, names } = predicate;
      return all(
        frame.binding(of).table === 'node'
          ? hasLabels(column(frame.row(of), 'labels'), [names])
          : hasType(column(frame.row(of), 'type'), names),
      );
    }
    case 'timely': {
      const allowed = sql`${placeholder(predicate.milliseconds)} * interval '1 millisecond'`;
      const ids = predicate.at.map(({ of }) => frame.value(of));
      const failure = refuse('time', sql`''`, sql`(${sql.join(ids, sql` + `)})`);
      // The clock is slow to read, so few rows do. In this form, the planner expects all to pass.
      return sql`case when random() > 0.002 then 0
        when clock_timestamp() > statement_timestamp() + ${allowed} then ${failure}
        else 0 end is not null`;
    }
    case 'disjoint': {
      const [list, other] = [frame.value(predicate.of), frame.value(predicate.other.of)];
      if (frame.held.has(predicate.other.of)) return sql`not ${list} && ${other}`;
      return sql`${other} <> all(${list})`;
    }
  }
}

/** Inside `$json` there are no tags, and so no instants. */
function within(stored: Sql, domain: Domain): Sql {
  if (domain === 'instant') return inDomain(stored, domain);
  if (domain === 'json') return plainInDomain(inDomain(stored, domain), domain);
  const wrapped = plainInDomain(sql`(${stored} -> '$json')`, domain);
  return sql`coalesce(${inDomain(stored, domain)}, ${wrapped})`;
}

/** An instant keeps its tag, and so is the only object. */
function canonical(stored: Sql): Sql {
  const wrapped = sql`${stored} -> '$json'`;
  return sql`case jsonb_typeof(${stored}) when 'array' then ${COMPOSITE} when 'null' then null
    when 'object' then case when ${stored} ? '$date' then ${stored}
    when ${stored} ? '$bigint' then (${stored} ->> '$bigint')::numeric::text::jsonb
    when jsonb_typeof(${wrapped}) not in ('array', 'object') then nullif(${wrapped}, 'null')
    else ${COMPOSITE} end else ${stored} end`;
}
