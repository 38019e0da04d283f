import { checkFunction, checkList, checkName } from '../core/arguments.js';
import { quote } from '../core/describe.js';
import { IndexError } from '../core/errors.js';
import type { Store } from '../store/store.js';
import { BUILT_IN } from './index-options.js';
import { ProviderLink } from './provider-link.js';
import type { IndexProvider } from './provider.js';
import type { IndexRecord } from './storage/index-records.js';

/** The providers of one graph by name, and the indexes that they have open. */
export class Providers {
  readonly #store: Store;
  readonly #byName = new Map<string, IndexProvider>();
  readonly #links = new Map<number, ProviderLink>();

  constructor(store: Store) {
    this.#store = store;
  }

  register(name: string, provider: IndexProvider): void {
    checkName(name, "A provider's name");
    checkFunction(Reflect.get(Object(provider) as object, 'open'), "A provider's open");
    checkList(provider.supports ?? [], 'What a provider supports');
    if (name === BUILT_IN || (this.#byName.get(name) ?? provider) !== provider) {
      const message = `There is a provider ${quote(name)} already. Give this one another name.`;
      throw new IndexError('INDEX_CONFLICT', message);
    }
    this.#byName.set(name, provider);
  }

  /** `undefined` for the one that is built in. */
  named(name: string): IndexProvider | undefined {
    const provider = this.#byName.get(name);
    if (provider !== undefined || name === BUILT_IN) return provider;
    const message = `There is no provider ${quote(name)}. Give it to graph.indexes.register().`;
    throw new IndexError('PROVIDER_FAILED', message);
  }

  linkTo(index: IndexRecord): ProviderLink | undefined {
    const provider = this.named(index.config.provider);
    if (provider === undefined) return undefined;
    const link = this.#links.get(index.id) ?? new ProviderLink(this.#store, index, provider);
    this.#links.set(index.id, link);
    return link;
  }

  /** Does the deletion of an index, which is possible also when its provider is no more. */
  async drop<T>(index: IndexRecord, work: () => Promise<T>): Promise<T> {
    const link = this.#byName.has(index.config.provider) ? this.linkTo(index) : undefined;
    if (link === undefined) return work();
    const result = await link.drop(work);
    await this.#store.database.afterCommit(() => this.#links.delete(index.id));
    return result;
  }
}
