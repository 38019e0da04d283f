import type { Lists } from './adjacency.js';
import { withRoom } from './typed-arrays.js';

/** Adjacency lists that are filled in node by node, as a search comes to them. */
export class GrowingLists implements Lists {
  begin: Int32Array = new Int32Array(0);
  /** 0 for a node that is not filled in, since place 0 is left unused. */
  end: Int32Array = new Int32Array(0);
  target: Int32Array = new Int32Array(0);
  relationship: Float64Array = new Float64Array(0);
  cost: Float64Array = new Float64Array(0);
  /** The next free place. */
  protected length = 1;
  readonly #withCosts: boolean;

  constructor(withCosts: boolean) {
    this.#withCosts = withCosts;
  }

  protected isFilled(node: number): boolean {
    return node < this.end.length && this.end[node] !== 0;
  }

  /** Begins a node's list, with room for `most` relationships. */
  protected start(node: number, most: number): void {
    this.begin = withRoom(this.begin, node + 1);
    this.end = withRoom(this.end, node + 1);
    this.target = withRoom(this.target, this.length + most);
    this.relationship = withRoom(this.relationship, this.length + most);
    if (this.#withCosts) this.cost = withRoom(this.cost, this.length + most);
    this.begin[node] = this.length;
  }

  protected push(target: number, relationship: number, cost: number): void {
    const at = this.length++;
    this.target[at] = target;
    this.relationship[at] = relationship;
    if (this.#withCosts) this.cost[at] = cost;
  }

  protected finish(node: number): void {
    this.end[node] = this.length;
  }
}
