import type { Store } from './store.js';

/** One jsonb value holds 256 MiB, and grows several times over from its text. */
const MOST_CHARACTERS = 16 * 1024 * 1024;
const MOST_ROWS = 100_000;

/** Writes rows in as few statements as their size allows, all or nothing. */
export async function inBatches<T, R>(
  store: Store,
  rows: readonly T[],
  size: (row: T) => number,
  write: (batch: readonly T[]) => Promise<R[]>,
): Promise<R[]> {
  const batches: T[][] = [];
  let characters = Infinity;
  for (const row of rows) {
    characters += size(row);
    if (characters > MOST_CHARACTERS || batches.at(-1)?.length === MOST_ROWS) {
      batches.push([]);
      characters = size(row);
    }
    batches.at(-1)?.push(row);
  }
  if (batches.length <= 1) return rows.length === 0 ? [] : write(rows);
  return store.database.atomically(async () => {
    const results: R[][] = [];
    for (const batch of batches) results.push(await write(batch));
    return results.flat();
  });
}

/** JSON texts as one JSON array. */
export function jsonList(texts: readonly string[]): string {
  return `[${texts.join(',')}]`;
}
