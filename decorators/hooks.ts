import type { HookEvent } from '../src/model/options.js';
import { checkCalled, memberDecorator, type HookDecorator } from './member.js';

/** Calls the method before a new entity is validated and inserted. It may change the entity. */
export const BeforeCreate: () => HookDecorator = hook('beforeCreate');

/** Calls the method after the insert, in its transaction. If it throws, the insert is undone. */
export const AfterCreate: () => HookDecorator = hook('afterCreate');

/** Calls the method before a changed entity is validated and written. It may change the entity. */
export const BeforeUpdate: () => HookDecorator = hook('beforeUpdate');

/** Calls the method after the write, in its transaction. If it throws, the write is undone. */
export const AfterUpdate: () => HookDecorator = hook('afterUpdate');

/** Calls the method before `delete`, while the entity's associations can still be read. */
export const BeforeDelete: () => HookDecorator = hook('beforeDelete');

/** Calls the method after `delete`, in its transaction. If it throws, the deletion is undone. */
export const AfterDelete: () => HookDecorator = hook('afterDelete');

/** Calls the method whenever an entity is read. It is not awaited, so it must be synchronous. */
export const AfterLoad: () => HookDecorator = hook('afterLoad');

function hook(event: HookEvent): () => HookDecorator {
  const decorator = event.replace(/^./, (letter) => letter.toUpperCase());
  return (...args: unknown[]) => {
    checkCalled(decorator, args[1]);
    return memberDecorator(decorator, ({ record, name }) => {
      record.hooks.push({ event, method: name });
    });
  };
}
