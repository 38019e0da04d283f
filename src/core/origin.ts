import type { StoredRecord, Table } from './records.js';

/** Where a node or relationship object came from, and the row as it was last seen. */
export interface Origin {
  /** The graph that it belongs to. Only its identity counts. */
  readonly graph: object;
  readonly table: Table;
  /** `undefined` until an entity is saved. */
  record: StoredRecord | undefined;
  deleted: boolean;
}

/** A constructor that returns its argument makes a subclass add its private fields to it. */
export class Existing {
  constructor(target: object) {
    return target;
  }
}

/**
 * Keeps the origin in a private field of any object. No key shows, nothing copies it, and it costs
 * far less per row than an entry in a WeakMap.
 */
class Stamped extends Existing {
  #origin: Origin | undefined;

  static read(target: object): Origin | undefined {
    return #origin in target ? target.#origin : undefined;
  }

  static write(target: object, origin: Origin): void {
    (#origin in target ? target : new Stamped(target)).#origin = origin;
  }
}

export function originOf(value: unknown): Origin | undefined {
  return typeof value === 'object' && value !== null ? Stamped.read(value) : undefined;
}

export function setOrigin(target: object, origin: Origin): void {
  Stamped.write(target, origin);
}
