import type { NodeRow } from '../../src/bulk/loader/loader.js';
import type { NewRelationship } from '../../src/bulk/loader/rows.js';
import { invalidArgument } from '../../src/core/arguments.js';
import { encodeLabels } from '../../src/core/labels.js';
import type { RelationshipKind } from '../../src/model/declaration.js';
import { relationshipKind } from '../../src/model/declarations-of.js';
import type { Model, NodeModel } from '../../src/model/model.js';
import { hasValidators } from '../../src/model/validators.js';
import type { Mapper } from '../mapper.js';
import { unknownProperty } from '../shape.js';
import { encodeDraft } from '../write/create.js';
import { draftOf, type Draft } from '../write/draft.js';
import { runHooks } from '../write/hooks.js';
import { validate } from '../write/patch.js';
import { KEY_WITHOUT_VALUE } from './node-key.js';

/** Takes the rows of a load that are given by class through the checks of `create`. */
export class ModelRows {
  readonly #mapper: Mapper;
  readonly #now = new Date();
  readonly #labels = new Map<Model, string>();
  readonly #kinds = new Map<Model, RelationshipKind>();

  constructor(mapper: Mapper) {
    this.#mapper = mapper;
  }

  node(
    target: unknown,
    values: unknown,
    names: readonly string[] | undefined,
  ): NodeRow<never> | Promise<NodeRow<never>> {
    const model = this.#mapper.modelOf(target);
    if (model.table !== 'node') throw wrongCall(model);
    const labels = this.#labels.get(model) ?? encodeLabels(model.labels);
    this.#labels.set(model, labels);
    const draft = draftOf(this.#mapper, model, values);
    return this.#encode(model, draft, (properties) => {
      const key = names?.map((name) => storedKey(model, draft, name));
      return { labels, properties, key };
    });
  }

  relationship(
    startId: number,
    target: unknown,
    endId: number,
    values: unknown,
  ): NewRelationship<never> | Promise<NewRelationship<never>> {
    const model = this.#mapper.modelOf(target);
    if (model.table !== 'relationship') throw wrongCall(model);
    const kind = this.#kinds.get(model) ?? relationshipKind(model);
    this.#kinds.set(model, kind);
    const { type } = kind;
    const draft = draftOf(this.#mapper, model, values);
    Object.assign(draft.entity, { startId, endId });
    return this.#encode(model, draft, (properties) => ({ type, startId, endId, properties, kind }));
  }

  /** Gives a promise only for a class with code of its own to wait for. */
  #encode<Row>(model: Model, draft: Draft, toRow: (text: string) => Row): Row | Promise<Row> {
    if (model.hooks.has('beforeCreate') || hasValidators(model)) {
      return this.#encodeInSteps(model, draft, toRow);
    }
    const row = toRow(encodeDraft(this.#mapper, model, draft, this.#now));
    draft.faults.throwIfAny();
    return row;
  }

  async #encodeInSteps<Row>(
    model: Model,
    draft: Draft,
    toRow: (text: string) => Row,
  ): Promise<Row> {
    const { entity, faults } = draft;
    if (model.hooks.has('beforeCreate')) {
      faults.throwIfAny();
      await runHooks(this.#mapper, model, 'beforeCreate', entity);
    }
    const row = toRow(encodeDraft(this.#mapper, model, draft, this.#now));
    if (hasValidators(model)) await validate(this.#mapper, model, entity, faults);
    faults.throwIfAny();
    return row;
  }
}

function storedKey(model: NodeModel, { entity, faults }: Draft, name: string): string {
  const property = model.properties.get(name);
  if (property === undefined) faults.add(name, unknownProperty([model], name));
  else if (!faults.has(name) && (entity[name] ?? null) === null)
    faults.add(name, KEY_WITHOUT_VALUE);
  return property?.key ?? name;
}

function wrongCall({ name, table }: Model): Error {
  return invalidArgument(`${name} is a ${table} class. Add it with load.${table}().`);
}
