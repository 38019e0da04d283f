import { invalidArgument } from '../../src/core/arguments.js';
import { describe, isPlainObject } from '../../src/core/describe.js';
import type { QueryOptions, QueryParameters } from '../../src/cypher/run/result.js';
import type { QueryRecord } from '../../src/model/class-record.js';
import type { Model } from '../../src/model/model.js';
import type { Class } from '../../src/model/options.js';
import type { Mapper } from '../mapper.js';
import { checkQueryMethod, isPositional, queriesOf } from './check-query-methods.js';
import { entitiesIn } from './entities.js';

/** Tells a call's parameters from the options that follow them. */
function split(
  where: string,
  names: readonly string[],
  args: readonly unknown[],
): [QueryParameters, QueryOptions | undefined] {
  const positional = names.every(isPositional);
  const count = positional ? Math.max(-1, ...names.map(Number)) + 1 : 1;
  const [first] = args;
  if (!positional && !isPlainObject(first)) {
    throw invalidArgument(
      `${where}() needs an object with ${names.join(', ')}, not ${describe(first)}.`,
    );
  }
  const options = args[count];
  if (args.length > count + 1 || (options !== undefined && !isPlainObject(options))) {
    const takes = `${count} argument${count === 1 ? '' : 's'} and then options`;
    throw invalidArgument(`${where}() takes ${takes}, but was given ${args.length}.`);
  }
  return [!positional && isPlainObject(first) ? first : args.slice(0, count), options];
}

function queryMethod(
  where: string,
  query: QueryRecord,
  { graph }: Mapper,
  typed: (value: unknown) => unknown,
): (...args: unknown[]) => Promise<unknown> {
  let names: readonly string[] | undefined;
  return async (...args) => {
    // A class that was defined after connect() has not been checked.
    names ??= checkQueryMethod(await graph.cypher(), where, query).parameters;
    const { columns, rows, changes } = await graph.query(query.text, ...split(where, names, args));
    const [column] = columns;
    if (column === undefined) return changes;
    const result = (row: Record<string, unknown>): unknown =>
      typed(columns.length === 1 ? row[column] : row);
    if (!query.options.first) return rows.map(result);
    return rows[0] === undefined ? null : result(rows[0]);
  };
}

/** Gives a custom repository its `@Query` methods. Its fields would hide any on a prototype. */
export function withQueryMethods(
  repository: object,
  target: Class,
  mapper: Mapper,
  model: Model,
): object {
  const queries = queriesOf(target);
  if (queries.size === 0) return repository;
  const typed = entitiesIn(mapper, model);
  for (const [name, query] of queries) {
    const value = queryMethod(`${target.name}.${name}`, query, mapper, typed);
    Object.defineProperty(repository, name, { value, writable: true, configurable: true });
  }
  return repository;
}
