const PAGE = 4096;
const MOST_LABEL_SETS = 0xffff;

/**
 * The labels of the nodes that a load has added, at two bytes a node. A relationship repeats the
 * labels of its ends, and those that are not known here are read from the database.
 */
export class KnownLabels {
  readonly #pages = new Map<number, Uint16Array>();
  /** Number 0 stands for a node that is not known. */
  readonly #sets: (string | undefined)[] = [undefined];
  readonly #numbers = new Map<string, number>();

  get(id: number): string | undefined {
    return this.#sets[this.#pages.get(Math.floor(id / PAGE))?.[id % PAGE] ?? 0];
  }

  set(id: number, labels: string): void {
    let number = this.#numbers.get(labels);
    if (number === undefined) {
      if (this.#sets.length > MOST_LABEL_SETS) return;
      this.#numbers.set(labels, (number = this.#sets.push(labels) - 1));
    }
    let page = this.#pages.get(Math.floor(id / PAGE));
    if (page === undefined) this.#pages.set(Math.floor(id / PAGE), (page = new Uint16Array(PAGE)));
    page[id % PAGE] = number;
  }

  delete(id: number): void {
    this.#pages.get(Math.floor(id / PAGE))?.fill(0, id % PAGE, (id % PAGE) + 1);
  }

  clear(): void {
    this.#pages.clear();
  }
}
