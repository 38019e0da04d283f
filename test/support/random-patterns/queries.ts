import { Expressions } from './conditions.js';
import { randomPatterns, type Bindings, type Names, type Piece } from './patterns.js';
import { order, spell, type Plain } from './values.js';
import type { Dice, Link, World } from './world.js';

export interface RandomQuery {
  readonly text: string;
  readonly parameters: Record<string, unknown>;
  readonly rows: Plain[][];
  readonly isOrdered: boolean;
}

/** A query that would have more matches than this is drawn again. */
const MOST_ROWS = 1500;

/** A random query, and its rows as a plain search of the world finds them. */
export function randomQuery(dice: Dice, world: World): RandomQuery {
  const expressions = new Expressions(dice, world);
  const names: Names = { nodes: [], links: [], runs: [], values: [] };
  const clauses: string[] = [];
  let rows: Bindings[] = [{}];
  if (dice.chance(25)) {
    const list = expressions.list(2);
    clauses.push(`UNWIND ${list.text} AS u`);
    rows = list.of({}).map((u) => ({ u }));
    names.values.push('u');
  }
  for (let count = dice.pick([1, 1, 2, 2, 3]), first = true; count > 0; count--, first = false) {
    if (!first && dice.chance(40)) clauses.push(dice.pick(['WITH *', 'WITH * SKIP 0']));
    const patterns = randomPatterns(dice, world, names, first ? 3 : 2);
    const where = dice.chance(65) ? expressions.condition(names) : undefined;
    const optional = dice.chance(first ? 10 : 55);
    const nulls = Object.fromEntries(
      Object.values(names)
        .flat()
        .map((name) => [name, null]),
    );
    clauses.push(`${optional ? 'OPTIONAL ' : ''}MATCH ${patterns.text}`);
    if (where) clauses.push(`WHERE ${where.text}`);
    const matches = rows.map((row) => patterns.of(row));
    if (matches.flat().length > MOST_ROWS) return randomQuery(dice, world);
    rows = rows.flatMap((row, at) => {
      const found = matches[at]!.filter((it) => !where || where.of(it) === true);
      return optional && found.length === 0 ? [{ ...nulls, ...row }] : found;
    });
  }
  // Most draws match nothing, which tests little.
  if (rows.length === 0 && dice.chance(85)) return randomQuery(dice, world);
  const result = randomResult(expressions, names, rows);
  const text = [...clauses, result.text].join('\n');
  return { ...result, text, parameters: expressions.parameters };
}

function randomResult(expressions: Expressions, names: Names, matches: Bindings[]) {
  const { dice } = expressions;
  const kind = dice.pick(['plain', 'distinct', 'counts', 'counts']);
  const keys = dice.several(kind === 'counts' ? 0 : 1, 2, () => expressions.subject(names));
  const [run] = names.runs;
  if (run && dice.chance(30)) keys.push(ofRun(dice, run));
  const counts = kind === 'counts' ? dice.several(1, 2, () => randomCount(expressions, names)) : [];
  const groups = new Map<unknown, Bindings[]>(keys.length === 0 ? [['[]', []]] : []);
  for (const row of matches) {
    const key = kind === 'plain' ? Symbol() : spell(keys.map((it) => it.of(row)));
    groups.set(key, [...(groups.get(key) ?? []), row]);
  }
  const rows = Array.from(groups.values(), (group) => [
    ...keys.map((it) => it.of(group[0]!)),
    ...counts.map((it) => it.of(group)),
  ]);
  const items = [...keys, ...counts].map(({ text }, at) => `${text} AS c${at}`);
  const text = `RETURN ${kind === 'distinct' ? 'DISTINCT ' : ''}${items.join(', ')}`;
  if (dice.chance(50)) return { text, rows, isOrdered: false };
  // Every column is a key, so that rows which tie are the same.
  const sorts = items.map((_, at) => ({ at, sign: dice.pick([1, -1]) }));
  if (dice.chance(50)) sorts.reverse();
  rows.sort((a, b) => sorts.reduce((sum, { at, sign }) => sum || sign * order(a[at]!, b[at]!), 0));
  const [skip, limit] = [dice.pick([0, 0, 1, 2]), dice.pick([1, 3, 5, Infinity])];
  const by = sorts.map(({ at, sign }) => `c${at}${sign < 0 ? ' DESC' : ''}`).join(', ');
  const slice = `${skip ? ` SKIP ${skip}` : ''}${limit < Infinity ? ` LIMIT ${limit}` : ''}`;
  return {
    text: `${text} ORDER BY ${by}${slice}`,
    rows: rows.slice(skip, skip + limit),
    isOrdered: true,
  };
}

function ofRun(dice: Dice, run: string): Piece<Plain> {
  const links = (row: Bindings) => row[run] as Link[] | null;
  return dice.pick<Piece<Plain>>([
    { text: `size(${run})`, of: (row) => links(row)?.length ?? null },
    { text: `[it IN ${run} | id(it)]`, of: (row) => links(row)?.map(({ id }) => id) ?? null },
  ]);
}

function randomCount(expressions: Expressions, names: Names) {
  const { dice } = expressions;
  const node = dice.pick(names.nodes);
  const { text, of } = dice.chance(60)
    ? expressions.subject(names)
    : { text: node, of: (row: Bindings) => (row[node] as Link | null)?.id ?? null };
  const values = (rows: Bindings[]) => rows.map(of).filter((it) => it !== null);
  return dice.pick([
    { text: 'count(*)', of: (rows: Bindings[]) => rows.length },
    { text: `count(${text})`, of: (rows: Bindings[]) => values(rows).length },
    {
      text: `count(DISTINCT ${text})`,
      of: (rows: Bindings[]) => new Set(values(rows).map(spell)).size,
    },
  ]);
}
