import { sql } from 'kysely';
import { quote } from '../../core/describe.js';
import { UniqueViolationError } from '../../core/errors.js';
import { readText } from '../../core/records.js';
import { describeDeclaration, type Declaration } from '../../model/declaration.js';
import { all, outputs } from '../../query/compile/expressions.js';
import type { Run } from './catalog.js';
import { indexShape } from './index-shape.js';

const EXAMPLES = sql.lit(5);

/** The error for a unique rule that the stored data breaks, with some of the rows that do. */
export async function duplicatesError(
  run: Run,
  schema: string,
  declaration: Declaration,
  cause: unknown,
): Promise<UniqueViolationError> {
  const shape = indexShape(declaration);
  const keys = 'keys' in declaration ? declaration.keys.map(({ key }) => key) : undefined;
  const examples: string[] = [];
  if (shape !== undefined) {
    const { table, columns, predicate } = shape;
    const ids = sql`array_to_string((array_agg(id order by id))[1:${EXAMPLES}], ', ')`;
    const present = columns.map((value) => sql`${value} is not null`);
    const rows = await run(sql`select ${outputs([sql`concat_ws(', ', ${sql.join(columns)})`, ids])}
      from ${sql.id(schema, table)} where ${all([predicate, ...present])}
      group by ${sql.join(columns)} having count(*) > 1 order by min(id) limit ${EXAMPLES}`);
    for (const row of rows) {
      const shared = keys ? quote(readText(row)) : `node ${readText(row)}`;
      examples.push(`${table}s ${readText(row, 1)} share ${shared}`);
    }
  }
  return new UniqueViolationError(
    `Cannot add the rule that ${describeDeclaration(declaration)}: ${examples.join('; ')}. ` +
      'Mend the data, in a migration if you like, and migrate again.',
    { cause, properties: keys ?? [] },
  );
}
