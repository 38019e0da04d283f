import { Exclude, instanceToPlain, plainToInstance, TransformationType } from 'class-transformer';
import type { TypeMetadata } from 'class-transformer';
import { defaultMetadataStorage as storage } from 'class-transformer/cjs/storage.js';
import type { Class } from './options.js';
import { shield, unshield } from './shield.js';

const { CLASS_TO_PLAIN, PLAIN_TO_CLASS } = TransformationType;

/**
 * Whether class-transformer's records can be read. A bundler may give its decorators another copy
 * of them, and every class is then taken to have decorators, which is slower.
 */
export const readable = ((): boolean => {
  const probe = class {};
  Exclude()(probe);
  return storage.getStrategy(probe) === 'excludeAll';
})();

/**
 * Whether `@Transform` or `@Type` has a say in a value that is given for this property. The `@Type`
 * of a value object does not count: that is applied by `fromFields`, which keeps an instance.
 */
export function transformsInput(target: Class, name: string, valueObject: boolean): boolean {
  return (
    !readable ||
    (!valueObject && declaredType(target, name) !== undefined) ||
    storage.findTransformMetadatas(target, name, PLAIN_TO_CLASS).length > 0
  );
}

/** Whether `@Transform` has a say in how this field shows in JSON. */
export function transformsField(target: Class, field: string): boolean {
  return !readable || storage.findTransformMetadatas(target, field, CLASS_TO_PLAIN).length > 0;
}

/** Whether any of class-transformer's decorators has a say in the class's JSON. */
export function transformsOutput(target: Class, fields: readonly string[]): boolean {
  return (
    !readable ||
    storage.getStrategy(target) === 'excludeAll' ||
    storage.getExposedMetadatas(target).length + storage.getExcludedMetadatas(target).length > 0 ||
    fields.some((field) => transformsField(target, field))
  );
}

/** What `@Type` says of a property. */
export function declaredType(target: Class, property: string): TypeMetadata | undefined {
  return storage.findTypeMetadata(target, property);
}

/**
 * An instance with the enumerable fields of `source`, after `@Type` and `@Transform`. `@Exclude`
 * and `@Expose` are about JSON for clients, and must not lose what is to be stored.
 */
export function toInstance(target: Class, source: object): Record<string, unknown> {
  const made = plainToInstance(target as new () => object, source, { ignoreDecorators: true });
  return unshield(made) as Record<string, unknown>;
}

/** Like {@link toInstance}, for data that is not yet shielded. */
export function dataToInstance(target: Class, data: object): object {
  return toInstance(target, shield({ ...data }) as object);
}

/**
 * class-transformer does not pass `@Exclude()` on a class down to its subclasses. A query for the
 * parent can give a subclass, which would then show every field.
 */
export function inheritExclusion(target: Class): void {
  for (let it: unknown = target; isClass(it); it = Object.getPrototypeOf(it)) {
    const strategy = readable ? storage.getStrategy(it) : observedStrategy(it);
    if (strategy === 'excludeAll') Exclude()(target);
    if (strategy !== 'none') return;
  }
}

function isClass(value: unknown): value is Class {
  return typeof value === 'function' && value !== Function.prototype;
}

function observedStrategy(target: Class): 'excludeAll' | 'none' {
  const standIn = Object.assign(Object.create(target.prototype as object) as object, { probe: 1 });
  return 'probe' in instanceToPlain(standIn, { ignoreDecorators: true }) ? 'none' : 'excludeAll';
}
