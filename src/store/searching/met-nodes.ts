import { NodeIndex } from '../../core/node-index.js';
import type { Row } from '../../core/records.js';
import { withRoom } from '../../core/typed-arrays.js';
import { readIds, readNumbers } from './columns.js';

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

  /** Takes in a column of ids, and one for each property. */
  addColumns([ids, ...values]: Row): void {
    this.addAll(readIds(ids), values.map(readNumbers));
  }

  /** @returns The index of each. */
  addAll(ids: Float64Array, values: readonly Float64Array[]): Int32Array {
    this.reserve(this.size + ids.length);
    const nodes = new Int32Array(ids.length);
    for (let at = 0; at < ids.length; at++) nodes[at] = this.add(ids[at]!);
    values.forEach((given, key) => {
      const column = (this.values[key] = withRoom(this.values[key]!, this.size, NaN));
      for (let at = 0; at < nodes.length; at++) column[nodes[at]!] = given[at]!;
    });
    return nodes;
  }
}
