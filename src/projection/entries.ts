/** One end's view of a relationship. */
export interface Entry {
  readonly target: number;
  readonly id: number;
  readonly type: number;
  readonly costs: readonly number[];
}

/** Room for the entries of all nodes, as one array for each field. */
export class Entries {
  readonly target: Int32Array;
  readonly relationship: Float64Array;
  readonly type: Int32Array;
  readonly costs: readonly Float64Array[];
  /** The versions of a topology that keep their entries here and are being read. */
  readers = 0;

  constructor(
    readonly capacity: number,
    weights: number,
  ) {
    this.target = new Int32Array(capacity);
    this.relationship = new Float64Array(capacity);
    this.type = new Int32Array(capacity);
    this.costs = Array.from({ length: weights }, () => new Float64Array(capacity));
  }

  static bytes(capacity: number, weights: number): number {
    return capacity * (16 + 8 * weights);
  }

  write(at: number, { target, id, type, costs }: Entry): void {
    this.target[at] = target;
    this.relationship[at] = id;
    this.type[at] = type;
    this.costs.forEach((column, weight) => (column[at] = costs[weight]!));
  }

  holds(at: number, { target, type, costs }: Entry): boolean {
    return (
      this.target[at] === target &&
      this.type[at] === type &&
      this.costs.every((column, weight) => Object.is(column[at], costs[weight]))
    );
  }

  /** Copies the places from `begin` up to `end`, so that they start at `to`. */
  move(begin: number, end: number, to: number): void {
    for (const column of [this.target, this.relationship, this.type, ...this.costs]) {
      column.copyWithin(to, begin, end);
    }
  }

  /** Like `move`, from other entries. Most runs are short, and a loop beats a view of each. */
  take(source: Entries, begin: number, end: number, to: number): void {
    for (let from = begin, at = to; from < end; from++, at++) {
      this.target[at] = source.target[from]!;
      this.relationship[at] = source.relationship[from]!;
      this.type[at] = source.type[from]!;
      for (let weight = 0; weight < this.costs.length; weight++) {
        this.costs[weight]![at] = source.costs[weight]![from]!;
      }
    }
  }

  /** The first place from `begin` up to `end` whose id is not below this one. */
  seek(begin: number, end: number, id: number): number {
    while (begin < end) {
      const middle = (begin + end) >>> 1;
      if (this.relationship[middle]! < id) begin = middle + 1;
      else end = middle;
    }
    return begin;
  }
}
