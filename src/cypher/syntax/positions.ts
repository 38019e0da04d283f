import { Existing } from '../../core/origin.js';

/** Where a node of the tree was written: from `start` up to, and without, `end`. */
export interface Position {
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

/** A private field is seen by no comparison and no copy, and costs less than a WeakMap. */
class Placed extends Existing {
  #position: Position | undefined;

  static read(node: object): Position | undefined {
    return #position in node ? node.#position : undefined;
  }

  static write(node: object, position: Position): void {
    (#position in node ? node : new Placed(node)).#position = position;
  }
}

/** `undefined` for a node that the builder made. */
export function positionOf(node: object): Position | undefined {
  return Placed.read(node);
}

export function placed<T extends object>(node: T, position: Position | undefined): T {
  if (position !== undefined) Placed.write(node, position);
  return node;
}

/** A node that stands for another, so that a fault in it points at what was written. */
export function inPlaceOf<T extends object>(original: object, node: T): T {
  return placed(node, positionOf(original));
}
