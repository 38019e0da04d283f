import 'reflect-metadata';
import type { PropertyType } from '../src/core/values/value-types.js';
import type { PropertyOptions } from '../src/model/options.js';
import { checkCalled, memberDecorator, type FieldDecorator } from './member.js';

/**
 * Stores a field. The type may be left out where the compiler emits `design:type` and that tells
 * it; a `number` is then a `float`.
 */
export function Property(type: PropertyType, options?: PropertyOptions): FieldDecorator;
export function Property(options?: PropertyOptions): FieldDecorator;
export function Property(
  first?: PropertyType | PropertyOptions,
  second?: PropertyOptions,
): FieldDecorator {
  if (typeof first !== 'string') checkCalled('Property', second);
  const [type, options = {}] = typeof first === 'object' ? [undefined, first] : [first, second];
  return memberDecorator('Property', ({ record, name, prototype }) => {
    const designType: unknown = prototype && Reflect.getMetadata('design:type', prototype, name);
    record.properties.set(name, { type, options, designType });
  });
}
