import type { QueryMethodOptions } from '../src/model/options.js';
import { checkCalled, memberDecorator, type FieldDecorator } from './member.js';

/**
 * Makes a field of a `@RepositoryOf` class a method that runs this Cypher. The method takes an
 * object for `$name` parameters, or one argument for each of `$0`, `$1` and so on, and then the
 * options of `graph.query()`. It gives the values of a single column, the rows of several, or with
 * no RETURN what it changed. `connect()` checks the text.
 */
export function Query(text: string, options: QueryMethodOptions = {}): FieldDecorator {
  checkCalled('Query', options);
  return memberDecorator('Query', ({ record, name }) => {
    (record.queries ??= new Map()).set(name, { text, options });
  });
}
