import { quote } from '../../core/describe.js';
import { QueryError } from '../../core/errors.js';
import type { Domain } from '../../core/values/domain.js';
import { nameOf, type Declaration, type IndexDeclaration } from '../../model/declaration.js';
import { alterCatalog, type Alteration } from '../../store/schema/migrate.js';
import type { Store } from '../../store/store.js';
import type { SchemaCommand, SchemaTarget } from '../syntax/tree.js';
import { noChanges, type QueryChanges } from './result.js';

type Command<K extends SchemaCommand['kind']> = Extract<SchemaCommand, { kind: K }>;

const PLURALS = { index: 'indexes', constraint: 'constraints' };
const NOTHING: Alteration = { add: [], drop: [] };

/**
 * An index holds the values of one type, and Cypher does not say which. So each type that is
 * searched by gets one, and a constraint is also an index of the values as JSON, which covers all.
 */
const PARTS: Record<SchemaCommand['object'], readonly [IndexDeclaration['kind'], Domain][]> = {
  index: [
    ['index', 'text'],
    ['index', 'number'],
    ['index', 'instant'],
  ],
  constraint: [
    ['unique', 'json'],
    ['unique', 'text'],
    ['unique', 'number'],
  ],
};

/** Creates or drops an index or a unique constraint. */
export async function runSchemaCommand(
  command: SchemaCommand,
  store: Store,
  signal: AbortSignal | undefined,
): Promise<QueryChanges> {
  const choose = (recorded: readonly Declaration[]): Alteration => {
    const indexes = recorded.filter((it) => 'keys' in it);
    return command.kind === 'create-schema'
      ? creation(command, indexes)
      : removal(command, indexes);
  };
  const { add, drop } = await alterCatalog(store, choose, signal);
  const noun = PLURALS[command.object];
  return {
    ...noChanges(),
    [`${noun}Added`]: Math.min(add.length, 1),
    [`${noun}Removed`]: Math.min(drop.length, 1),
  };
}

function creation(
  command: Command<'create-schema'>,
  indexes: readonly IndexDeclaration[],
): Alteration {
  const { object, target, ifNotExists } = command;
  const { element: table, label: owner, properties } = target;
  const same = indexes.filter((it) => covers(it, object, target));
  const name = command.name ?? [object, table, owner, ...properties].join('_');
  const rival = [...same, ...indexes.filter((it) => it.partOf?.name === name)].find(
    (it) => it.partOf,
  );
  if (rival?.partOf !== undefined && !ifNotExists) {
    const what = `${rival.partOf.object} ${quote(rival.partOf.name)}`;
    throw conflict(`The ${what} exists already. Drop it first, or add IF NOT EXISTS.`);
  }
  // What a model declares serves as it is.
  if (rival !== undefined || same.length > 0) return NOTHING;
  const add = PARTS[object].map(([kind, domain]): IndexDeclaration => {
    const keys = properties.map((key) => ({ key, domain }));
    return { kind, table, owner, keys, partOf: { object, name } };
  });
  return { add, drop: [] };
}

function removal(
  command: Command<'drop-schema'>,
  indexes: readonly IndexDeclaration[],
): Alteration {
  const { object, name, target, ifExists } = command;
  const found = indexes.filter((it) =>
    target ? covers(it, object, target) : objectOf(it) === object && nameIn(it) === name,
  );
  const drop = found.filter((it) => it.partOf !== undefined);
  if (drop.length > 0) return { add: [], drop };
  if (found.length > 0) {
    const advice = 'Take it off the model, and migrate with the option drop.';
    throw conflict(`A model declared that ${object}. ${advice}`);
  }
  if (ifExists) return NOTHING;
  throw conflict(`There is no such ${object}. CALL db.${PLURALS[object]}() lists them.`);
}

export function objectOf({ kind }: IndexDeclaration): SchemaCommand['object'] {
  return kind === 'unique' ? 'constraint' : 'index';
}

export function nameIn(index: IndexDeclaration): string {
  return index.partOf?.name ?? nameOf(index);
}

function covers(
  index: IndexDeclaration,
  object: SchemaCommand['object'],
  target: SchemaTarget,
): boolean {
  return (
    objectOf(index) === object &&
    index.table === target.element &&
    index.owner === target.label &&
    JSON.stringify(index.keys.map(({ key }) => key)) === JSON.stringify(target.properties)
  );
}

function conflict(message: string): QueryError {
  return new QueryError('SCHEMA_CONFLICT', message);
}
