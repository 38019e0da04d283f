import { checkList, invalidArgument } from '../../src/core/arguments.js';
import { describe } from '../../src/core/describe.js';
import { ModelError } from '../../src/core/errors.js';
import { idOf } from '../../src/core/reference.js';
import { relationshipKind } from '../../src/model/declarations-of.js';
import type { Model, RelationshipModel } from '../../src/model/model.js';
import type { Mapper } from '../mapper.js';
import type { Put } from './create.js';
import { draftOf, type Draft } from './draft.js';
import { putLinks } from './put.js';

/** A draft, and the values that it was made from. */
export interface NewEntity {
  readonly draft: Draft;
  readonly values: unknown;
  /** The node arguments of a relationship. */
  readonly nodes: readonly unknown[];
}

const NO_NODES: readonly unknown[] = [];

/** Reads the arguments of `create`: values, after two nodes for a relationship class. */
export function newEntity(
  mapper: Mapper,
  model: Model,
  args: readonly unknown[],
  call: string,
  row?: number,
): NewEntity {
  const values = args[model.table === 'node' ? 0 : 2];
  const end = (at: number): number =>
    idOf(args[at], 'node', mapper.store, `${call} of ${model.name}`);
  const ends = model.table === 'node' ? undefined : { startId: end(0), endId: end(1) };
  const draft = draftOf(mapper, model, values, row);
  if (ends !== undefined) Object.assign(draft.entity, ends);
  return { draft, values: values ?? {}, nodes: ends === undefined ? NO_NODES : args.slice(0, 2) };
}

export function newEntities(
  mapper: Mapper,
  model: Model,
  rows: readonly unknown[],
  call: string,
): NewEntity[] {
  return checkList(rows, `The rows of ${call}`).map((row, at) => {
    if (model.table === 'node') return newEntity(mapper, model, [row ?? null], call, at);
    if (Array.isArray(row)) return newEntity(mapper, model, row, call, at);
    throw invalidArgument(
      `Each row of ${model.name} is [start, end, values], not ${describe(row)}.`,
    );
  });
}

/** Stores relationships by their ends, which some rule must make unique. */
export function putByEnds(
  mapper: Mapper,
  model: RelationshipModel,
  merging: boolean,
  call: string,
): Put {
  if (mapper.store.rules.onLinks(model.owner).some(({ kind }) => kind === 'uniqueLink')) {
    return putLinks(mapper, model, relationshipKind(model), merging);
  }
  throw new ModelError(
    `${call} tells ${model.name} relationships apart by their ends, so they must be unique. ` +
      'Give the class, or its association, the option unique: true.',
  );
}
