import type { ValidationError as Failure } from 'class-validator';
import type { ValidationIssue } from '../core/errors.js';
import type { Model } from './model.js';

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
  entity: object,
  only?: ReadonlySet<string>,
): Promise<ValidationIssue[]> {
  const { validate } = await (library ??= import('class-validator'));
  const failures = await validate(entity, { skipUndefinedProperties: only !== undefined });
  return failures
    .filter(({ property }) => only?.has(property) ?? true)
    .flatMap((it) => issuesOf(it));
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
