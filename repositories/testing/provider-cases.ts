import { rejects } from 'node:assert';
import type { NodeIndex } from '../../src/search/graph-index.js';
import type { IndexOptions, IndexQueryOptions } from '../../src/search/index-options.js';
import type { GraphNodes } from '../../src/store/untyped/graph-nodes.js';

/** What a case works with. It names each node by its place in {@link TITLES}. */
export interface Trial {
  readonly id: (at: number) => number;
  readonly nodes: GraphNodes;
  readonly transaction: (work: () => Promise<void>) => Promise<void>;
  readonly open: (options: IndexOptions) => Promise<NodeIndex>;
  /** The same index, as a process that has just started has it. */
  readonly reopen: () => Promise<NodeIndex>;
  /** The order counts only where the options sort. */
  readonly finds: (
    index: NodeIndex,
    query: string,
    expected: readonly number[],
    options?: IndexQueryOptions,
  ) => Promise<void>;
}

type Check = (trial: Trial) => Promise<void>;

export const TITLES = ['The Long River', 'The River', 'River', 'The Red Desert', '100% C:\\_"x"'];
const YEARS = [1999, 2003, 987, 2003, 12];

const BY_SCORE = { sort: [{ score: 'desc' }] } as const;

async function filled({ open, id }: Trial, options?: IndexOptions): Promise<NodeIndex> {
  const index = await open(options ?? { type: 'fulltext' });
  await index.addMany(TITLES.map((title, at) => [id(at), 'title', title]));
  await index.addMany(YEARS.map((year, at) => [id(at), 'year', year]));
  return index;
}

/** A case that asks a full-text index for each query, and expects its nodes. */
function asking(answers: Record<string, number[]>, options?: IndexQueryOptions): Check {
  return async (trial) => {
    const index = await filled(trial);
    for (const [query, expected] of Object.entries(answers)) {
      await trial.finds(index, query, expected, options);
    }
  };
}

export const PROVIDER_CASES: Record<string, Check> = {
  'finds words in any case, under their own key alone': asking({
    'title:RIVER': [0, 1, 2],
    'title:riv': [],
    'year:river': [],
    'unknown:river': [],
    'year:2003': [1, 3],
  }),
  'takes signs in a value as plain text': asking({
    'title:100%': [4],
    'title:1_0%': [],
    'title:c\\:\\\\_\\"x\\"': [4],
  }),
  'finds phrases': asking({ 'title:"the river"': [1], 'title:"the river"~1': [0, 1] }),
  'finds prefixes': asking({ 'title:R*': [0, 1, 2, 3], 'title:des*': [3] }),
  'finds wildcards': asking({ 'title:*ver': [0, 1, 2], 'title:r?d': [3] }),
  'finds fuzzy terms': asking({ 'title:rivar~1': [0, 1, 2], 'title:dsrt~1': [], 'title:dsrt~': [3] }),
  'finds ranges': asking({
    'year:[100 TO 2003}': [0, 2],
    'year:{1999 TO *]': [1, 3],
    'title:[d TO m]': [0, 3],
  }),
  'finds all, and all with a key': asking({
    '*:*': [0, 1, 2, 3, 4],
    'year:*': [0, 1, 2, 3, 4],
    'unknown:*': [],
  }),
  'joins clauses as Lucene does': asking({
    'title:river AND year:2003': [1],
    'title:long OR title:red': [0, 3],
    '+title:river title:red': [0, 1, 2],
    'title:the -title:(long red)': [1],
    '-title:river': [],
  }),
  'ranks more terms, rarer terms and shorter fields first': asking(
    { 'title:river': [2, 1, 0], 'title:(long river)': [0, 2, 1], '+title:(the red) -year:1999': [3, 1] },
    BY_SCORE,
  ),
  'ranks by boosts': asking(
    { 'title:(long red^9)': [3, 0], 'title:(long^9 red)': [0, 3] },
    BY_SCORE,
  ),
  'gives every hit, for the graph to sort and cut': asking(
    { 'title:river': [0, 1] },
    { sort: ['year'], offset: 1, limit: 2 },
  ),

  async 'matches whole values in an exact index'(trial) {
    const index = await filled(trial, { type: 'exact' });
    await trial.finds(index, 'title:River', [2]);
    await trial.finds(index, 'title:river', []);
    await trial.finds(index, 'title:The\\ River', [1]);
  },

  async 'ignores case in an exact index that is told to'(trial) {
    await trial.finds(await filled(trial, { toLowerCase: true }), 'title:THE\\ river', [1]);
  },

  async 'follows values as they are added and removed'(trial) {
    const { id, finds } = trial;
    const index = await filled(trial);
    await index.add(id(3), 'title', ['Dry River', 'Sand']);
    await finds(index, 'title:river', [0, 1, 2, 3]);
    await index.remove(id(3), 'title', 'Dry River');
    await index.remove(id(2), 'title');
    await index.remove(id(1));
    await finds(index, 'title:river', [0]);
    await finds(index, 'title:sand', [3]);
    await finds(index, 'year:987', [2]);
    await finds(index, 'year:2003', [3]);
  },

  async 'keeps what commits, and nothing of what rolls back'(trial) {
    const { id, transaction } = trial;
    const index = await filled(trial);
    await transaction(() => index.add(id(3), 'title', 'river'));
    const undone = async (): Promise<void> => {
      await index.remove(id(0));
      await index.add(id(4), 'title', 'river');
      await index.delete();
      throw new RangeError('undone');
    };
    await rejects(transaction(undone), RangeError);
    await trial.finds(index, 'title:river', [0, 1, 2, 3]);
  },

  async 'forgets an entity that is deleted'(trial) {
    const index = await filled(trial);
    await trial.nodes.delete(trial.id(2));
    await trial.finds(index, 'title:river', [1], { ...BY_SCORE, limit: 1 });
    await trial.finds(index, 'title:river', [0, 1]);
  },

  async 'has its entries after a restart'(trial) {
    await filled(trial);
    const index = await trial.reopen();
    await trial.finds(index, 'title:river', [0, 1, 2]);
    await trial.finds(index, 'year:12', [4]);
  },

  async 'starts empty under the name of a deleted index'(trial) {
    await (await filled(trial)).delete();
    const index = await trial.open({ type: 'fulltext' });
    await index.add(trial.id(0), 'title', 'Sand');
    await trial.finds(index, 'title:river', []);
    await trial.finds(index, 'title:sand', [0]);
  },
};
