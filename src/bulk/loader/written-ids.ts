/** Consecutive ids, with both ends included. */
export interface IdRange {
  readonly first: number;
  readonly last: number;
}

/** The ids of just the rows that a load has written to one table. */
export class WrittenIds {
  count = 0;
  /** The stored labels, or the types, that come among them. */
  readonly names = new Set<string>();
  readonly #ranges: { first: number; last: number }[] = [];

  /** One, unless rows were skipped or another writer took ids in between. */
  get ranges(): readonly IdRange[] {
    return this.#ranges;
  }

  *[Symbol.iterator](): Generator<number> {
    for (const { first, last } of this.#ranges) for (let id = first; id <= last; id++) yield id;
  }

  add(rows: readonly ({ readonly id: number } & ({ labels: string } | { type: string }))[]): void {
    let range = this.#ranges.at(-1);
    for (const row of rows) {
      const { id } = row;
      this.names.add('type' in row ? row.type : row.labels);
      if (range?.last === id - 1) range.last = id;
      else this.#ranges.push((range = { first: id, last: id }));
    }
    this.count += rows.length;
  }
}
