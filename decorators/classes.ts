import { withAssociationFields } from '../src/model/association-fields.js';
import { ownRecord, recordFor, shareRecord, type ClassRecord } from '../src/model/class-record.js';
import { modelFault } from '../src/model/model-fault.js';
import type { Class, NodeOptions, RelationshipOptions } from '../src/model/options.js';
import { inheritExclusion } from '../src/model/transforms.js';

/** A decorator for a class, under `experimentalDecorators` or the standard. */
export type ModelDecorator = <C extends Class>(target: C, context?: ClassDecoratorContext) => C;

/** Makes a class that extends `NodeEntity` a model. A subclass adds its label to its parent's. */
export function Node(options: NodeOptions = {}): ModelDecorator {
  checkCalled('Node', options);
  return <C extends Class>(target: C, context?: ClassDecoratorContext): C => {
    const record = classRecord(target, context);
    // The same class, or a subclass that adds no member to its type.
    const finished = withAssociationFields(target) as C;
    record.model = { table: 'node', class: finished, options };
    shareRecord(finished, record);
    inheritExclusion(finished);
    return finished;
  };
}

/** Makes a class that extends `RelationshipEntity` the model of one relationship type. */
export function Relationship(options: RelationshipOptions = {}): ModelDecorator {
  checkCalled('Relationship', options);
  return (target, context) => {
    classRecord(target, context).model = { table: 'relationship', class: target, options };
    inheritExclusion(target);
    return target;
  };
}

/** Makes a subclass of `Repository` one for this model, to be had from `graph.repository()`. */
export function RepositoryOf(model: Class): ModelDecorator {
  return (target, context) => {
    classRecord(target, context).repositoryOf = model;
    // Anything but a model is refused by graph.repository().
    const record = typeof model === 'function' ? ownRecord(model) : undefined;
    if (record !== undefined) (record.repositories ??= []).push(target);
    return target;
  };
}

/** A runner that checks no types, such as tsx, lets a decorator with no parentheses through. */
function checkCalled(decorator: string, options: unknown): void {
  if (typeof options !== 'function') return;
  throw modelFault(options.name, `has @${decorator} with no parentheses. Write @${decorator}()`);
}

function classRecord(target: Class, context: ClassDecoratorContext | undefined): ClassRecord {
  const record = recordFor(context?.metadata ?? target);
  shareRecord(target, record);
  return record;
}
