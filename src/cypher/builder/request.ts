import { invalidArgument } from '../../core/arguments.js';
import type { QueryOptions, QueryParameters } from '../run/result.js';
import { CypherBuilder } from './cypher-builder.js';
import type { EntityMaker } from './forms.js';
import { rowReader } from './written-query.js';

/** The type of a built query's rows already says how integers are given. */
export type BuiltOptions<Options> = Omit<Options, 'integers'>;

export interface QueryRequest {
  readonly text: string;
  readonly parameters: QueryParameters | undefined;
  readonly options: QueryOptions | undefined;
  /** Converts a row in place. */
  readonly read?: (row: Record<string, unknown>) => void;
}

/** The arguments of `query()` or `stream()`, for text or a builder. Running it checks each part. */
export function requestOf(
  query: string | CypherBuilder<unknown>,
  second: unknown,
  third: unknown,
  entitiesOf: EntityMaker,
): QueryRequest {
  if (!(query instanceof CypherBuilder)) {
    return { text: query, parameters: second as QueryParameters, options: third as QueryOptions };
  }
  const options = second as QueryOptions | undefined;
  if (third !== undefined || options?.integers !== undefined) {
    throw invalidArgument('A built query takes neither parameters nor the option integers.');
  }
  const { text, parameters } = query.written;
  return { text, parameters, options, read: rowReader(query.recipe, entitiesOf) };
}
