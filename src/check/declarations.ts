import { sql } from 'kysely';
import { quote } from '../core/describe.js';
import { describeDeclaration, nameOf, type Declaration } from '../model/declaration.js';
import { all } from '../query/compile/expressions.js';
import { indexShape, type IndexShape } from '../store/schema/index-shape.js';
import type { Store } from '../store/store.js';
import { entryFaults } from './entries.js';
import type { Inspection, RowFault } from './inspection.js';
import type { CheckProblem } from './report.js';

/**
 * Checks that each recorded declaration has its index, and gives the faults that they forbid.
 *
 * @param indexes Each usable index by name, and whether it is unique.
 */
export function checkDeclarations(
  { store, catalog }: Inspection,
  indexes: ReadonlyMap<string, boolean>,
): { problems: CheckProblem[]; faults: RowFault[] } {
  const sound: Declaration[] = [];
  const problems: CheckProblem[] = [];
  const faults: RowFault[] = [];
  const report = (message: string): unknown =>
    problems.push({ invariant: 'declarations', message });
  for (const [name, declaration] of catalog.declarations) {
    if (!isNamed(declaration, name)) {
      report(`The declaration ${quote(name)} is not as kithgraph wrote it. Delete it and migrate.`);
      continue;
    }
    sound.push(declaration);
    const shape = indexShape(declaration);
    if (shape === undefined) continue;
    const rule = describeDeclaration(declaration);
    if (indexes.get(name) !== shape.unique) {
      report(`The index ${name}, by which ${rule}, is missing or unusable. Drop it and migrate.`);
    }
    if (shape.unique) faults.push(duplicates(store, shape, rule));
  }
  return { problems, faults: [...faults, ...entryFaults(store, sound)] };
}

/** The name holds a hash of what the declaration is about. */
function isNamed(declaration: Declaration, name: string): boolean {
  try {
    return nameOf(declaration) === name;
  } catch {
    // SQL written by hand may have left any JSON there.
    return false;
  }
}

function duplicates(store: Store, shape: IndexShape, rule: string): RowFault {
  const { table, columns, predicate } = shape;
  const present = columns.map((value) => sql`${value} is not null`);
  return {
    invariant: 'unique rules',
    table,
    rows: sql`select unnest(array_agg(id)) as id from ${store.table(table)}
      where ${all([predicate, ...present])} group by ${sql.join(columns)} having count(*) > 1`,
    fault: `break the rule that ${rule}`,
    advice: 'Change or delete the duplicates, and migrate.',
  };
}
