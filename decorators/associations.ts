import type { AssociationOptions, Targets } from '../src/model/options.js';
import { memberDecorator, type FieldDecorator } from './member.js';

/** Declares a field of type `Many<Target>`, which starts a chain to the linked nodes. */
export function HasMany(target: Targets, options: AssociationOptions): FieldDecorator {
  return association('HasMany', target, options);
}

/** Declares a field of type `One<Target>`. The database keeps it to one link per owner. */
export function HasOne(target: Targets, options: AssociationOptions): FieldDecorator {
  return association('HasOne', target, options);
}

function association(
  decorator: 'HasMany' | 'HasOne',
  targets: Targets,
  options: AssociationOptions = {},
): FieldDecorator {
  return memberDecorator(decorator, ({ record, name }) => {
    record.associations.set(name, { many: decorator === 'HasMany', targets, options });
  });
}
