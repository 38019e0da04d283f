import { entriesOf } from '../../expressions/access.js';
import type { Context, Evaluator } from '../../expressions/context.js';
import type { Row, Scope } from '../../expressions/scope.js';
import type { Expression, SetItem } from '../../syntax/tree.js';
import { isEntity, NodeValue, type Entity } from '../../values/entities.js';
import { wrongType } from '../../values/faults.js';
import type { Planning } from '../planning.js';
import type { Action } from './actions.js';
import { checkPropertyType } from './property-text.js';

/** One item of SET or REMOVE. */
export function planSetItem(item: SetItem, scope: Scope, planning: Planning): Action {
  const subject: Expression =
    item.kind === 'set-property' ? item.subject : { kind: 'variable', name: item.variable };
  const target = planning.compile(subject, scope);
  const change = planChange(item, (it) => planning.compile(it, scope));
  return {
    target,
    prepare(row, context) {
      const entity = target(row, context);
      if (entity === null) return () => undefined;
      if (isEntity(entity)) return change(entity, row, context);
      throw wrongType('SET or REMOVE', 'a node or a relationship', entity);
    },
  };
}

type Change = (entity: Entity, row: Row, context: Context) => () => void;

function planChange(item: SetItem, compile: (expression: Expression) => Evaluator): Change {
  switch (item.kind) {
    case 'set-property': {
      const evaluate = compile(item.value);
      return (entity, row, context) => {
        const value = evaluate(row, context);
        checkPropertyType(item.key, value);
        return () => context.changes.setProperty(entity, item.key, value);
      };
    }
    case 'merge-properties':
    case 'replace-properties':
      return setAll(compile(item.value), item.kind === 'replace-properties');
    case 'add-labels':
    case 'remove-labels':
      return (entity, _, { changes }) => {
        if (!(entity instanceof NodeValue)) throw wrongType('A label', 'a node', entity);
        const present = item.kind === 'add-labels';
        return () => item.labels.forEach((label) => changes.setLabel(entity, label, present));
      };
  }
}

function setAll(evaluate: Evaluator, replacing: boolean): Change {
  return (entity, row, context) => {
    const source = evaluate(row, context);
    const given = new Map(entriesOf(source, 'SET'));
    // Whatever one entity holds, another can.
    if (!isEntity(source)) for (const [key, value] of given) checkPropertyType(key, value);
    return () => {
      const { changes, store } = context;
      if (replacing) {
        const name = entity.table === 'node' ? entity.record.labels : entity.type;
        const stamps = store.rules.timestamps(entity.table, name).map(({ key }) => key);
        for (const key of [...entity.properties.keys()]) {
          if (!given.has(key) && !stamps.includes(key)) changes.setProperty(entity, key, null);
        }
      }
      for (const [key, value] of given) changes.setProperty(entity, key, value);
    };
  };
}
