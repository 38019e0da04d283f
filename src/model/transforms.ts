import { Exclude, instanceToPlain, TransformationType } from 'class-transformer';
import { defaultMetadataStorage as storage } from 'class-transformer/cjs/storage.js';
import type { Class } from './options.js';

/**
 * Whether class-transformer's records can be read. A bundler may give its decorators another copy
 * of them, and every class is then taken to have decorators, which is slower and as right.
 */
const readable = ((): boolean => {
  const probe = class {};
  Exclude()(probe);
  return storage.getStrategy(probe) === 'excludeAll';
})();

/** Whether `@Transform` or `@Type` has a say in a value that is given for this property. */
export function transformsInput(target: Class, property: string): boolean {
  return (
    !readable ||
    storage.findTypeMetadata(target, property) !== undefined ||
    storage.findTransformMetadatas(target, property, TransformationType.PLAIN_TO_CLASS).length > 0
  );
}

/** Whether any of class-transformer's decorators has a say in the class's JSON. */
export function transformsOutput(target: Class, fields: readonly string[]): boolean {
  const toPlain = TransformationType.CLASS_TO_PLAIN;
  return (
    !readable ||
    storage.getStrategy(target) === 'excludeAll' ||
    storage.getExposedMetadatas(target).length + storage.getExcludedMetadatas(target).length > 0 ||
    fields.some((field) => storage.findTransformMetadatas(target, field, toPlain).length > 0)
  );
}

/** What `@Type` names for a property. */
export function declaredType(target: Class, property: string): (() => unknown) | undefined {
  return storage.findTypeMetadata(target, property)?.typeFunction;
}

/** `@Exclude()` on a class is not inherited, and a subclass without it would show every field. */
export function copyExclusion(from: Class, to: Class): void {
  const hides = (): boolean => {
    const standIn = Object.assign(Object.create(from.prototype as object) as object, { probe: 1 });
    return !('probe' in instanceToPlain(standIn));
  };
  if (readable ? storage.getStrategy(from) === 'excludeAll' : hides()) Exclude()(to);
}

/** Whether a member is kept out of the class's JSON. */
export function hides(target: Class, member: string): boolean {
  const toPlain = TransformationType.CLASS_TO_PLAIN;
  if (!readable || storage.getExcludedProperties(target, toPlain).includes(member)) return true;
  return storage.getStrategy(target) === 'excludeAll';
}
