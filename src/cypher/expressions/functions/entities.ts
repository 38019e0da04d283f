import { runtimeFault } from '../../syntax/faults.js';
import { orderTexts } from '../../values/compare.js';
import { isEntity, type Entity, type RelationshipValue } from '../../values/entities.js';
import { keyOf } from '../../values/key.js';
import { isList, type Value } from '../../values/value.js';
import { alive, entriesOf } from '../access.js';
import type { Context } from '../context.js';
import { ask, type Lookup } from '../lookups.js';
import { strict, wrongArgument, type Definition, type Definitions } from './definition.js';

// A lookup's rows are those that its function asked with, so their one value has a known type.

/** What the query created is written before any lookup is answered, and has its id by then. */
const writtenIds: Lookup = async (rows) => rows.map(([entity]) => BigInt((entity as Entity).id));

function idOf(entity: Entity, context: Context): Value {
  return entity.id >= 0 ? BigInt(entity.id) : ask(context, writtenIds, keyOf(entity), [entity]);
}

function endOf(side: 'startId' | 'endId'): Definition {
  const lookup: Lookup = async (rows, context) => {
    const ids = rows.map(([it]) => (it as RelationshipValue).record[side]);
    const nodes = await context.nodesById(ids);
    return ids.map((id) => nodes.get(id) ?? null);
  };
  return strict(['relationship'], ([it], context) => {
    const node = ask(context, lookup, String(it.record[side]), [it]);
    if (node !== null) return node;
    const message = `The node ${it.record[side]}, at an end of this relationship, was deleted.`;
    throw runtimeFault('EntityNotFound', 'DeletedEntityAccess', message);
  });
}

const relationships = strict(['path'], ([path]) => path.relationships);

export const ENTITY_FUNCTIONS: Definitions = {
  id: strict(['entity'], ([it], context) => idOf(it, context)),
  labels: strict(['node'], ([node]) => [...alive(node).labels].sort(orderTexts)),
  type: strict(['relationship'], ([it]) => it.type),
  keys: strict(['any'], ([it]) => [...entriesOf(it, 'keys()').keys()]),
  properties: strict(['any'], ([it]) => new Map(entriesOf(it, 'properties()'))),
  startnode: endOf('startId'),
  endnode: endOf('endId'),
  nodes: strict(['path'], ([path]) => path.nodes),
  relationships,
  rels: relationships,
  /** What START takes: an id, an entity, or a list of them. */
  toids: strict(['any'], ([given], context) =>
    (isList(given) ? given : [given]).map((it) => {
      if (isEntity(it)) return idOf(it, context);
      if (typeof it === 'bigint') return it;
      throw wrongArgument('toIds', 'ids, nodes or relationships', it);
    }),
  ),
};
