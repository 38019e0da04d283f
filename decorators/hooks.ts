import type { HookEvent } from '../src/model/options.js';
import { memberDecorator, type HookDecorator } from './member.js';

/** Calls the method before a new entity is validated and inserted. It may change the entity. */
export function BeforeCreate(): HookDecorator {
  return hook('beforeCreate');
}

/** Calls the method after the insert, in its transaction. If it throws, the insert is undone. */
export function AfterCreate(): HookDecorator {
  return hook('afterCreate');
}

/** Calls the method before a changed entity is validated and written. It may change the entity. */
export function BeforeUpdate(): HookDecorator {
  return hook('beforeUpdate');
}

/** Calls the method after the write, in its transaction. If it throws, the write is undone. */
export function AfterUpdate(): HookDecorator {
  return hook('afterUpdate');
}

/** Calls the method before `delete`, while the entity's associations can still be read. */
export function BeforeDelete(): HookDecorator {
  return hook('beforeDelete');
}

/** Calls the method after `delete`, in its transaction. If it throws, the deletion is undone. */
export function AfterDelete(): HookDecorator {
  return hook('afterDelete');
}

/** Calls the method whenever an entity is read. It is not awaited, so it must be synchronous. */
export function AfterLoad(): HookDecorator {
  return hook('afterLoad');
}

function hook(event: HookEvent): HookDecorator {
  const decorator = event.replace(/^./, (letter) => letter.toUpperCase());
  return memberDecorator(decorator, ({ record, name }) =>
    record.hooks.push({ event, method: name }),
  );
}
