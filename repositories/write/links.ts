import { checkList } from '../../src/core/arguments.js';
import { readId } from '../../src/core/records.js';
import { idOf } from '../../src/core/reference.js';
import {
  encodePatch,
  encodeProperties,
  type PropertyInput,
} from '../../src/core/values/properties.js';
import { associationKind } from '../../src/model/declarations-of.js';
import type { Association } from '../../src/model/model.js';
import type { Step } from '../../src/query/plan.js';
import { anchor, idIn, where } from '../../src/query/steps.js';
import { deleteMatching } from '../../src/store/delete.js';
import { guardedIds, link } from '../../src/store/link.js';
import { lockNodes } from '../../src/store/lock-nodes.js';
import { notFound } from '../../src/store/read-records.js';
import { stampNew } from '../../src/store/timestamps.js';
import { stateOf } from '../entity-state.js';
import type { Mapper } from '../mapper.js';
import { createAll } from './create.js';
import { draftOf } from './draft.js';
import { putLinks } from './put.js';

const [RELATIONSHIP, TARGET] = [1, 2];

/** The links of one entity's association, for writing. */
export class Links {
  readonly #mapper: Mapper;
  readonly #owner: object;
  readonly #association: Association;
  readonly #call: string;

  constructor(mapper: Mapper, owner: object, association: Association, method: string) {
    this.#mapper = mapper;
    this.#owner = owner;
    this.#association = association;
    this.#call = `${association.owner.name}.${association.name}.${method}()`;
  }

  /** Links the owner to each node, and gives the relationships. */
  async add(nodes: readonly unknown[], values: unknown): Promise<object[]> {
    const mapper = this.#mapper;
    const { store } = mapper;
    const { via, type } = this.#association;
    const kind = associationKind(this.#association);
    const pairs = this.#pairs(this.#idsOf(nodes));
    this.#forgetLoaded(nodes);
    if (via !== undefined) {
      const drafts = pairs.map((ends) => {
        const draft = draftOf(mapper, via, values);
        Object.assign(draft.entity, ends);
        return draft;
      });
      const found = await createAll(mapper, via, drafts, putLinks(mapper, via, kind, true));
      return found.map(({ entity }) => entity);
    }
    const given = (values === undefined ? {} : values) as PropertyInput;
    const properties = stampNew(
      store,
      'relationship',
      type,
      encodeProperties(type, given, store.limits),
    );
    const merge = encodePatch(type, given, store.limits);
    const linked = await link(
      store,
      kind,
      pairs.map((ends) => ({ ...ends, properties, merge })),
    );
    return linked.map(({ record }) => mapper.shape(type).wrap(record));
  }

  /** Deletes every link to these nodes, and says how many there were. */
  async remove(nodes: readonly unknown[]): Promise<number> {
    const steps = [...this.#steps(), where(idIn(TARGET, this.#idsOf(nodes)))];
    this.#forgetLoaded(nodes);
    return this.#unlink(steps);
  }

  /** Leaves the owner linked to just these nodes. Links that are there already stay as they are. */
  async set(nodes: readonly unknown[], values: unknown): Promise<void> {
    const { store } = this.#mapper;
    const ids = [...new Set(this.#idsOf(checkList(nodes, `The nodes of ${this.#call}`)))];
    const ownerId = this.#ownerId;
    this.#forgetLoaded(nodes);
    await store.database.atomically(async () => {
      const guarded = guardedIds(store.rules.onLinks(this.#association.type), this.#pairs(ids));
      if (!(await lockNodes(store, [ownerId, ...guarded])).has(ownerId)) {
        throw notFound(this.#association.owner.name, ownerId);
      }
      await this.#unlink([...this.#steps(), where({ kind: 'not', predicate: idIn(TARGET, ids) })]);
      const field = { of: TARGET, column: 'id' } as const;
      const rows = await store.run({ steps: this.#steps(), result: { kind: 'values', field } });
      const linked = new Set(rows.map(([id]) => readId(id)));
      const missing = ids.filter((id) => !linked.has(id));
      if (missing.length > 0) await this.add(missing, values);
    });
  }

  get #ownerId(): number {
    return idOf(this.#owner, 'node', this.#mapper.store, this.#call);
  }

  #idsOf(nodes: readonly unknown[]): number[] {
    return nodes.map((node) => idOf(node, 'node', this.#mapper.store, this.#call));
  }

  #pairs(ids: readonly number[]): { startId: number; endId: number }[] {
    const owner = this.#ownerId;
    const { ownerStarts } = this.#association;
    return ids.map((id) =>
      ownerStarts ? { startId: owner, endId: id } : { startId: id, endId: owner },
    );
  }

  #steps(): Step[] {
    const { link } = this.#association;
    return [
      anchor(this.#ownerId),
      { kind: 'hop', ...link, relationshipAs: RELATIONSHIP, as: TARGET },
    ];
  }

  #unlink(steps: readonly Step[]): Promise<number> {
    const focused: Step[] = [...steps, { kind: 'focus', of: RELATIONSHIP }];
    return deleteMatching(this.#mapper.store, 'relationship', focused);
  }

  /** What was preloaded along this type no longer holds, at either end. */
  #forgetLoaded(nodes: readonly unknown[]): void {
    for (const entity of [this.#owner, ...nodes]) {
      const loaded = stateOf(entity)?.loaded;
      if (loaded === undefined) continue;
      const shape = this.#mapper.shape(this.#mapper.modelOf((entity as object).constructor));
      for (const name of loaded.keys()) {
        if (shape.association(name).type === this.#association.type) loaded.delete(name);
      }
    }
  }
}
