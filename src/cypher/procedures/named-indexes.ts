import type { CallOptions } from '../../core/arguments.js';
import { quote } from '../../core/describe.js';
import { NotFoundError } from '../../core/errors.js';
import type { Table } from '../../core/records.js';
import type { Reference } from '../../core/reference.js';
import type { Procedure } from './procedure.js';
import { defineProcedure } from './procedures.js';

/** What Cypher needs of a graph's named indexes. */
export interface NamedIndexes {
  find(kind: Table, name: string): Promise<NamedIndex | null>;
}

interface NamedIndex {
  get(key: string, value: unknown, options: CallOptions): Promise<readonly Reference[]>;
  query(
    query: string,
    options: CallOptions,
  ): Promise<readonly { entity: Reference; score: number }[]>;
}

/** The procedures that look in an index, which are also what START by an index becomes. */
export function indexProcedures(indexes: NamedIndexes, kind: Table): Record<string, Procedure> {
  const open = async (name: string): Promise<NamedIndex> => {
    const index = await indexes.find(kind, name);
    if (index !== null) return index;
    throw new NotFoundError(`There is no ${kind} index named ${quote(name)}.`);
  };
  return {
    [`db.index.${kind}s.get`]: defineProcedure({
      inputs: { index: 'string', key: 'string', value: 'any' },
      outputs: { [kind]: kind },
      async run({ index, key, value }, call) {
        if (index === null || key === null || value === null) return [];
        const found = await (await open(index)).get(key, value, call);
        return found.map((entity) => ({ [kind]: entity }));
      },
    }),
    [`db.index.${kind}s.query`]: defineProcedure({
      inputs: { index: 'string', query: 'string', options: 'map?' },
      outputs: { [kind]: kind, score: 'float' },
      async run({ index, query, options }, call) {
        if (index === null || query === null) return [];
        const hits = await (await open(index)).query(query, { ...options, ...call });
        return hits.map(({ entity, score }) => ({ [kind]: entity, score }));
      },
    }),
  };
}
