import { ModelError } from '../src/core/errors.js';
import { recordFor, type ClassRecord } from '../src/model/class-record.js';

/** A decorator for a field, under `experimentalDecorators` or the standard. */
export interface FieldDecorator {
  (prototype: object, name: string | symbol): void;
  (value: undefined, context: ClassFieldDecoratorContext): void;
}

/** A decorator for a method, under `experimentalDecorators` or the standard. */
export interface HookDecorator {
  (prototype: object, name: string | symbol, descriptor: PropertyDescriptor): void;
  (method: (...args: never[]) => unknown, context: ClassMethodDecoratorContext): void;
}

export interface Member {
  readonly record: ClassRecord;
  readonly name: string;
  /** Known only to legacy decorators. */
  readonly prototype: object | undefined;
}

/**
 * A runner that checks no types, such as tsx, lets a decorator with no parentheses through, and it
 * would then do nothing.
 *
 * @param second The second argument, which is then the member's name or its context.
 */
export function checkCalled(decorator: string, second: unknown): void {
  const context = Object(second) as Partial<ClassMemberDecoratorContext>;
  if (typeof second !== 'string' && context.addInitializer === undefined) return;
  const name = String(context.name ?? second);
  throw new ModelError(`@${decorator} on ${name} has no parentheses. Write @${decorator}().`);
}

/** Makes one decorator for both conventions. A standard one's second argument is an object. */
export function memberDecorator(
  decorator: string,
  note: (member: Member) => void,
): FieldDecorator & HookDecorator {
  return (target: object | undefined, key: string | symbol | ClassMemberDecoratorContext) => {
    const standard = typeof key === 'object';
    const name = standard ? key.name : key;
    const hidden = standard ? key.static || key.private : typeof target === 'function';
    if (typeof name !== 'string' || hidden) {
      throw new ModelError(
        `@${decorator} is on ${String(name)}, but it needs a public member of the instance.`,
      );
    }
    const holder = standard ? key.metadata : target?.constructor;
    if (holder === undefined) {
      throw new ModelError(`@${decorator} needs decorator metadata. Use TypeScript 5.2 or later.`);
    }
    note({ record: recordFor(holder), name, prototype: standard ? undefined : target });
  };
}
