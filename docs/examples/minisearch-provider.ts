import type { IndexBackend, IndexConfig, IndexDocument, IndexProvider } from 'kithgraph';
import type { IndexQuery } from 'kithgraph';
import MiniSearch, { type SearchOptions } from 'minisearch';

/** Answers queries from memory, with MiniSearch's scores. It sees this process's writes. */
export const miniSearch: IndexProvider = {
  supports: ['term', 'prefix', 'fuzzy', 'bool', 'boost'],
  async open({ config, documents }) {
    const backend = new MiniSearchBackend(config);
    for await (const document of documents()) backend.update([document]);
    return backend;
  },
};

type Scores = Map<number, number>;

class MiniSearchBackend implements IndexBackend {
  /** One for each key, since MiniSearch must know its fields ahead. */
  readonly #engines = new Map<string, MiniSearch<{ id: number; terms: string }>>();

  constructor(private readonly config: IndexConfig) {}

  update(documents: readonly IndexDocument[]): void {
    for (const { id, entries } of documents) {
      for (const engine of this.#engines.values()) if (engine.has(id)) engine.discard(id);
      for (const key of new Set(entries.map((entry) => entry.key))) {
        const values = entries.filter((entry) => entry.key === key).map(({ value }) => value);
        this.#engineFor(key).add({ id, terms: this.#terms(values) });
      }
    }
  }

  search(query: IndexQuery) {
    return Array.from(this.#scores(query), ([id, score]) => ({ id, score }));
  }

  drop(): void {
    this.#engines.clear();
  }

  #scores(query: IndexQuery): Scores {
    switch (query.kind) {
      case 'term':
        return this.#find(query.key, query.value, {});
      case 'prefix':
        return this.#find(query.key, query.text, { prefix: true });
      case 'fuzzy':
        return this.#find(query.key, query.text, { fuzzy: query.edits });
      case 'boost':
        return new Map([...this.#scores(query.query)].map(([id, it]) => [id, it * query.factor]));
      case 'bool': {
        const each = (parts: readonly IndexQuery[]) => parts.map((part) => this.#scores(part));
        const [must, should, mustNot] = [each(query.must), each(query.should), each(query.mustNot)];
        const sums: Scores = new Map();
        for (const [id, score] of [...must, ...should].flatMap((scores) => [...scores])) {
          const fits = must.every((it) => it.has(id)) && !mustNot.some((it) => it.has(id));
          if (fits) sums.set(id, (sums.get(id) ?? 0) + score);
        }
        return sums;
      }
      default:
        throw new Error(`The graph refuses ${query.kind} queries before they come here.`);
    }
  }

  #find(key: string, text: unknown, options: SearchOptions): Scores {
    const engine = this.#engines.get(key);
    const hits = engine?.search(this.#terms([text]), { ...options, combineWith: 'AND' }) ?? [];
    return new Map(hits.map(({ id, score }) => [Number(id), score]));
  }

  /** As a JSON list, which is what the engines' tokenizer takes apart. */
  #terms(values: readonly unknown[]): string {
    const { type, toLowerCase } = this.config;
    const texts = values.map(String).map((text) => (toLowerCase ? text.toLowerCase() : text));
    return JSON.stringify(type === 'exact' ? texts : texts.flatMap((it) => it.match(/\S+/g) ?? []));
  }

  #engineFor(key: string) {
    const engine =
      this.#engines.get(key) ??
      new MiniSearch({
        fields: ['terms'],
        tokenize: (terms) => JSON.parse(terms) as string[],
        processTerm: (term) => term,
      });
    this.#engines.set(key, engine);
    return engine;
  }
}
