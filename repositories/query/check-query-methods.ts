import { messageOf } from '../../src/core/describe.js';
import { ModelError } from '../../src/core/errors.js';
import type { Checked } from '../../src/cypher/check/check.js';
import type { CypherEngine } from '../../src/cypher/engine.js';
import { lineage, type QueryRecord } from '../../src/model/class-record.js';
import { checkDecoratorOptions, modelFault } from '../../src/model/model-fault.js';
import type { Model } from '../../src/model/model.js';
import type { Class } from '../../src/model/options.js';

/** The `@Query` methods of a class, with those that it inherits. */
export function queriesOf(target: Class): Map<string, QueryRecord> {
  return new Map(lineage(target).flatMap((record) => [...(record.queries ?? [])]));
}

export function isPositional(parameter: string): boolean {
  return /^\d+$/.test(parameter);
}

function checkText(cypher: CypherEngine, where: string, text: string): Checked {
  try {
    return cypher.checkEarly(text);
  } catch (cause) {
    throw new ModelError(`${where} has a @Query that cannot run. ${messageOf(cause)}`, { cause });
  }
}

export function checkQueryMethod(cypher: CypherEngine, where: string, query: QueryRecord): Checked {
  checkDecoratorOptions(where, query.options, { first: 'boolean' });
  const checked = checkText(cypher, where, query.text);
  const { parameters } = checked;
  if (parameters.some(isPositional) && !parameters.every(isPositional)) {
    throw modelFault(where, 'has both named and numbered parameters. Use one kind');
  }
  return checked;
}

/** Checks the queries of the models' custom repositories. With none, no parser is loaded. */
export async function checkQueryMethods(
  graph: { cypher(): Promise<CypherEngine> },
  models: ReadonlySet<Model>,
): Promise<void> {
  for (const model of models) {
    for (const name of queriesOf(model.class).keys()) {
      throw modelFault(`${model.name}.${name}`, 'has a @Query. Move it to a @RepositoryOf class');
    }
    for (const repository of lineage(model.class).at(-1)?.repositories ?? []) {
      for (const [name, query] of queriesOf(repository)) {
        checkQueryMethod(await graph.cypher(), `${repository.name}.${name}`, query);
      }
    }
  }
}
