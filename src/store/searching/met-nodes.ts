import { NodeIndex } from '../../core/node-index.js';
import { withRoom } from '../../core/typed-arrays.js';
import type { PackedNumbers } from './packed-numbers.js';

/** The nodes that a search of the database has met, with the properties that it needs of them. */
export class MetNodes extends NodeIndex {
  /** For each property, its value by index. */
  readonly values: Float64Array[];

  constructor(properties: number) {
    super();
    this.values = Array.from({ length: properties }, () => new Float64Array(0));
  }

  idOf(node: number): number {
    return this.ids[node]!;
  }

  /** Takes the node's properties from the next numbers. */
  readValues(node: number, numbers: PackedNumbers): void {
    for (let key = 0; key < this.values.length; key++) {
      (this.values[key] = withRoom(this.values[key]!, node + 1, NaN))[node] = numbers.float();
    }
  }
}
