/** Consecutive ids, with both ends included. */
export interface IdRange {
  readonly first: number;
  readonly last: number;
}

/** The ids of just the rows that a load has written to one table. */
export class WrittenIds {
  count = 0;
  readonly #ranges: { first: number; last: number }[] = [];

  /** One, unless rows were skipped or another writer took ids in between. */
  get ranges(): readonly IdRange[] {
    return this.#ranges;
  }

  add(rows: readonly { readonly id: number }[]): void {
    let range = this.#ranges.at(-1);
    for (const { id } of rows) {
      if (range?.last === id - 1) range.last = id;
      else this.#ranges.push((range = { first: id, last: id }));
    }
    this.count += rows.length;
  }
}
