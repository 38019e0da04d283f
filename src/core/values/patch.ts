/** A change to stored properties, by stored key. */
export interface Patch {
  /** The stored JSON text of each value to write. */
  readonly set: Map<string, string>;
  readonly remove: string[];
  readonly increments: Addition[];
  /** Keys of `set` whose stored form stays if the value is equal, as with 1 written over 1.0. */
  readonly keepIfEqual?: string[];
}

export interface Addition {
  readonly key: string;
  readonly amount: number | bigint;
  /** The type of the sum. With `any`, it follows the stored value and the amount. */
  readonly type: 'integer' | 'float' | 'bigint' | 'any';
}

export function isEmptyPatch({ set, remove, increments }: Patch): boolean {
  return set.size === 0 && remove.length === 0 && increments.length === 0;
}

export function emptyPatch(): Patch {
  return { set: new Map(), remove: [], increments: [] };
}

/** The effect of one patch after another. Neither may hold increments. */
export function mergePatches(first: Patch | undefined, second: Patch): Patch {
  const set = new Map([...(first?.set ?? []), ...second.set]);
  for (const key of second.remove) set.delete(key);
  const remove = [...(first?.remove ?? []), ...second.remove].filter((key) => !set.has(key));
  return { set, remove, increments: [] };
}
