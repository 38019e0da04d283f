import type { Scope } from '../../expressions/scope.js';
import type { DeleteClause } from '../../syntax/tree.js';
import { isEntity, PathValue, type Entity } from '../../values/entities.js';
import { wrongType } from '../../values/faults.js';
import { isList, type Value } from '../../values/value.js';
import type { Planning } from '../planning.js';
import type { Action } from './actions.js';

export function planDelete(clause: DeleteClause, scope: Scope, planning: Planning): Action {
  const targets = clause.targets.map((target) => planning.compile(target, scope));
  return {
    prepare(row, context) {
      const entities = targets.flatMap((target) => entitiesIn(target(row, context)));
      return () => entities.forEach((entity) => context.changes.delete(entity, clause.detach));
    },
  };
}

function entitiesIn(value: Value): Entity[] {
  if (value === null) return [];
  if (isEntity(value)) return [value];
  if (value instanceof PathValue) return value.elements;
  if (isList(value)) return value.flatMap(entitiesIn);
  throw wrongType('DELETE', 'a node, a relationship or a path', value);
}
