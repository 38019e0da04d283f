import type { BulkProgress } from '../../src/bulk/loader/loader.js';
import type { CallOptions } from '../../src/core/arguments.js';
import type { Reference } from '../../src/core/reference.js';
import type { PropertyInput } from '../../src/core/values/properties.js';
import type { Class } from '../../src/model/options.js';
import type { NodeEntity } from '../entity.js';
import type { Ends } from '../types/arguments.js';
import type { AnyRelationship, SomeValues, Values, ValuesArgument } from '../types/values.js';

/** The options of `graph.bulk()`. */
export interface BulkOptions extends CallOptions {
  /** Called after each batch, and as each later phase begins. What it throws ends the load. */
  readonly onProgress?: ((progress: BulkProgress) => unknown) | undefined;
}

/** The options of `load.node()`. */
export interface BulkNodeOptions<Name extends string = string> {
  /**
   * Gets or creates by this property, or by these together. A node with the same labels and values
   * there, whether stored or added by this load, is left as it is, and its id is given.
   */
  readonly key?: Name | readonly Name[] | undefined;
}

type NodeArguments<V, Name extends string> =
  Record<never, never> extends V
    ? [values?: V, options?: BulkNodeOptions<Name>]
    : [values: V, options?: BulkNodeOptions<Name>];

/**
 * Adds rows to a load. Await each call: it resolves once there is room for more. Rows are written
 * in batches, so one that breaks a rule fails a later call, or `graph.bulk()` itself.
 */
export interface BulkLoad {
  /** Adds a node with a label, or with a list of them, and gives its id. */
  node(
    labels: string | readonly string[],
    properties?: PropertyInput,
    options?: BulkNodeOptions,
  ): Promise<number>;
  /** Adds a node of a class, checked as by `create`, and gives its id. */
  node<N extends NodeEntity>(
    model: Class<N>,
    ...args: NoInfer<NodeArguments<Values<N>, keyof SomeValues<N> & string>>
  ): Promise<number>;

  /** Links two nodes, stored or added by this load. It never replaces or merges with a link. */
  relationship(
    start: Reference,
    type: string,
    end: Reference,
    properties?: PropertyInput,
  ): Promise<void>;
  /** Links two nodes by a relationship class, which checks its values and its ends. */
  relationship<R extends AnyRelationship>(
    start: NoInfer<Ends<R>[0]>,
    model: Class<R>,
    end: NoInfer<Ends<R>[1]>,
    ...args: NoInfer<ValuesArgument<Values<R>>>
  ): Promise<void>;
}
