import { checkList } from '../../src/core/arguments.js';
import { readId } from '../../src/core/records.js';
import { idOf } from '../../src/core/reference.js';
import { encodeNew, type PropertyInput } from '../../src/core/values/properties.js';
import { associationKind } from '../../src/model/declarations-of.js';
import type { Association } from '../../src/model/model.js';
import type { Step } from '../../src/query/plan.js';
import { anchor, idIn, where } from '../../src/query/steps.js';
import { deleteMatching } from '../../src/store/delete.js';
import { lockForRelinking } from '../../src/store/link-locks.js';
import { link } from '../../src/store/link.js';
import { notFound } from '../../src/store/read-records.js';
import { stampNew } from '../../src/store/timestamps.js';
import type { Mapper } from '../mapper.js';
import { createAll } from './create.js';
import { draftOf } from './draft.js';
import { forgetLoaded } from './forget-loaded.js';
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
    const relationships = await this.#link(this.#idsOf(nodes), values);
    this.#forgetLoaded(nodes);
    return relationships;
  }

  /** Deletes every link to these nodes, and says how many there were. */
  async remove(nodes: readonly unknown[]): Promise<number> {
    const count = await this.#unlink([...this.#steps(), where(idIn(TARGET, this.#idsOf(nodes)))]);
    this.#forgetLoaded(nodes);
    return count;
  }

  /** Leaves the owner linked to just these nodes. Links that are there already stay as they are. */
  async set(nodes: readonly unknown[], values: unknown): Promise<void> {
    const { store } = this.#mapper;
    const ids = [...new Set(this.#idsOf(checkList(nodes, `The nodes of ${this.#call}`)))];
    const ownerId = this.#ownerId;
    await store.database.atomically(async () => {
      const { type, link } = this.#association;
      if (!(await lockForRelinking(store, ownerId, type, link.direction, this.#pairs(ids)))) {
        throw notFound(this.#association.owner.name, ownerId);
      }
      await this.#unlink([...this.#steps(), where({ kind: 'not', predicate: idIn(TARGET, ids) })]);
      const field = { of: TARGET, column: 'id' } as const;
      const rows = await store.run({ steps: this.#steps(), result: { kind: 'values', field } });
      const linked = new Set(rows.map(([id]) => readId(id)));
      const missing = ids.filter((id) => !linked.has(id));
      if (missing.length > 0) await this.#link(missing, values);
    });
    this.#forgetLoaded(nodes);
  }

  async #link(ids: readonly number[], values: unknown = {}): Promise<object[]> {
    const mapper = this.#mapper;
    const { store } = mapper;
    const { via, type } = this.#association;
    const kind = associationKind(this.#association);
    const pairs = this.#pairs(ids);
    if (via !== undefined) {
      const drafts = pairs.map((ends) => {
        const draft = draftOf(mapper, via, values);
        Object.assign(draft.entity, ends);
        return draft;
      });
      const found = await createAll(mapper, via, drafts, putLinks(mapper, via, kind, true));
      return found.map(({ entity }) => entity);
    }
    const merge = encodeNew(type, values as PropertyInput, store.limits);
    const properties = stampNew(store, 'relationship', type, merge.set);
    const links = pairs.map((ends) => ({ ...ends, properties, merge }));
    return (await link(store, kind, links)).map(({ record }) => mapper.shape(type).wrap(record));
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

  #forgetLoaded(nodes: readonly unknown[]): void {
    forgetLoaded(this.#mapper, [this.#owner, ...nodes], this.#association.type);
  }
}
