import { ValidationError } from '../core/errors.js';
import { originOf, type Origin } from '../core/origin.js';
import { unsaved } from '../core/reference.js';
import { lineage } from './class-record.js';
import type { Class } from './options.js';

/** The origin of an entity, which also knows how to start a chain from it. */
export interface EntityOrigin extends Origin {
  readonly mapper: { openAssociation(entity: object, name: string): unknown };
}

/**
 * Gives a class an accessor for each association. From target ES2022, `lessons!: Many<Lesson>`
 * defines an own `undefined` that would hide it, so the result is a subclass of the same name
 * whose constructor removes those. A class with no associations is returned as it is.
 */
export function withAssociationFields(target: Class): Class {
  const names = [...new Set(lineage(target).flatMap((record) => [...record.associations.keys()]))];
  if (names.length === 0) return target;
  // Removed last first, which lets the engine keep the object's layout.
  const lastFirst = names.toReversed();
  const subclass = class extends (target as new (...args: unknown[]) => object) {
    constructor(...args: unknown[]) {
      super(...args);
      for (const name of lastFirst) Reflect.deleteProperty(this, name);
    }
  };
  Object.defineProperty(subclass, 'name', { value: target.name });
  // class-transformer looks for getters on the nearest prototype only, and assigns to any others.
  const members = Object.getOwnPropertyDescriptors(target.prototype as object);
  for (const [name, member] of Object.entries(members)) {
    if ('get' in member) Object.defineProperty(subclass.prototype, name, member);
  }
  for (const name of names) Object.defineProperty(subclass.prototype, name, accessor(name));
  return subclass;
}

function accessor(name: string): PropertyDescriptor {
  return {
    configurable: true,
    get(this: object): unknown {
      // Frameworks look through a prototype's members, with no entity in mind.
      if (Object.hasOwn(this, 'constructor')) return undefined;
      const origin = originOf(this) as EntityOrigin | undefined;
      if (origin === undefined) throw unsaved(this, `${this.constructor.name}.${name}`);
      return origin.mapper.openAssociation(this, name);
    },
    set(this: object, value: unknown): void {
      // A field that is assigned rather than defined sets `undefined` in the constructor.
      if (value === undefined) return;
      throw new ValidationError(
        'INVALID_VALUE',
        `${this.constructor.name}.${name} is an association, and cannot be assigned. ` +
          `Call ${name}.set() or ${name}.add().`,
      );
    },
  };
}
