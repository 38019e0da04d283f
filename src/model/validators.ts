import type { ValidationError as Failure } from 'class-validator';
import type { ValidationIssue } from '../core/errors.js';
import type { Limits } from '../core/limits.js';
import { ValueFault } from '../core/values/value-fault.js';
import type { Model } from './model.js';
import { fromStored, toStored } from './property-values.js';
import { viewOf } from './shield.js';

/** Where class-validator keeps its records, once any of its decorators has run. */
interface Registry {
  readonly classValidatorMetadataStorage?: {
    getTargetValidationMetadatas(
      target: object,
      schema: string,
      always: false,
      strict: false,
    ): unknown[];
  };
}

const decorated = new WeakMap<Model, boolean>();
let library: Promise<typeof import('class-validator')> | undefined;

/** Whether a model has class-validator's decorators. Without any, that library is never loaded. */
export function hasValidators(model: Model): boolean {
  let has = decorated.get(model);
  if (has === undefined) {
    const storage = (globalThis as Registry).classValidatorMetadataStorage;
    has = (storage?.getTargetValidationMetadatas(model.class, '', false, false).length ?? 0) > 0;
    decorated.set(model, has);
  }
  return has;
}

/** @param only The properties to check, if not all. */
export async function validatorIssues(
  model: Model,
  entity: object,
  limits: Limits,
  only?: ReadonlySet<string>,
): Promise<ValidationIssue[]> {
  const { validate } = await (library ??= import('class-validator'));
  const subject = asReadBack(model, entity, limits);
  const failures = await validate(subject, { skipUndefinedProperties: only !== undefined });
  return failures
    .filter(({ property }) => only?.has(property) ?? true)
    .flatMap((it) => issuesOf(it));
}

/** Plain fields may be assigned for a value object, and class-validator needs their class. */
function asReadBack(model: Model, entity: object, limits: Limits): object {
  const objects = new Map<string | symbol, unknown>();
  for (const property of model.properties.values()) {
    const value: unknown = property.valueType && Reflect.get(entity, property.name);
    if (value === undefined || value === null) continue;
    try {
      objects.set(property.name, fromStored(property, toStored(property, value, limits)));
    } catch (error) {
      // The encoder reports it.
      if (!(error instanceof ValueFault)) throw error;
    }
  }
  return objects.size === 0 ? entity : viewOf(entity, (key, read) => objects.get(key) ?? read());
}

function issuesOf(
  { property, constraints = {}, children = [] }: Failure,
  path = '',
): ValidationIssue[] {
  const name = `${path}${property}`;
  return [
    ...Object.values(constraints).map((message) => ({ property: name, message })),
    ...children.flatMap((child) => issuesOf(child, `${name}.`)),
  ];
}
