const GENERATION = 8192;

/**
 * Rows by id. It keeps the recent ones alive, and the others only as long as something else does.
 * So a long walk lets go of what it has left behind, and one that comes round again shares its rows.
 */
export class RowCache<T extends { readonly id: number }> {
  #young = new Map<number, T>();
  #old = new Map<number, T>();
  readonly #weak = new Map<number, WeakRef<T>>();
  #sweepAt = 4 * GENERATION;

  /** A row that was given or added stays until `age` has been called twice. */
  get(id: number): T | undefined {
    let row = this.#young.get(id);
    if (row !== undefined) return row;
    row = this.#old.get(id) ?? this.#weak.get(id)?.deref();
    if (row !== undefined) this.add(row);
    return row;
  }

  add(row: T): void {
    this.#young.set(row.id, row);
  }

  age(): void {
    if (this.#young.size < GENERATION) return;
    for (const [id, row] of this.#old) {
      if (!this.#young.has(id)) this.#weak.set(id, new WeakRef(row));
    }
    [this.#old, this.#young] = [this.#young, new Map<number, T>()];
    if (this.#weak.size < this.#sweepAt) return;
    for (const [id, row] of this.#weak) if (row.deref() === undefined) this.#weak.delete(id);
    this.#sweepAt = Math.max(4 * GENERATION, 2 * this.#weak.size);
  }
}
