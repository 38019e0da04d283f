import type { AnalysisSettings } from '../core/analysis.js';
import type { Direction } from '../core/direction.js';
import type { OnDelete } from './declaration.js';

/** A class whose instances are `T`. */
export type Class<T = object> = abstract new (...args: never[]) => T;

/** Names a class late, so that models can refer to each other. A list means any of them. */
export type Targets = () => Class | readonly Class[];

/** Keys of several properties. */
export interface KeyOptions {
  /** Each list of properties is unique together, as in `[['tenant', 'email']]`. */
  readonly uniqueKeys?: readonly (readonly string[])[];
  /** Each list of properties gets one index. */
  readonly indexes?: readonly (readonly string[])[];
}

/** The options of `@Node`. */
export interface NodeOptions extends KeyOptions {
  /** The class name by default. Give one if the code is minified. */
  readonly label?: string;
}

/** The options of `@Relationship`. */
export interface RelationshipOptions extends KeyOptions {
  /** The class name by default. */
  readonly type?: string;
  /** What it starts at. Any node, if left out. */
  readonly from?: Targets;
  /** What it ends at. Any node, if left out. */
  readonly to?: Targets;
  /** Allows one such relationship from a node to another, and no second. */
  readonly unique?: boolean;
}

/** Converts between the value that an entity holds and the one that is stored. */
export interface Transformer<Value = never, Stored = never> {
  to(value: Value): unknown;
  from(stored: Stored): unknown;
}

/** The options of `@Property`. */
export interface PropertyOptions {
  /** Allows `null`, which is stored as absent. */
  readonly nullable?: boolean;
  /** The value of a new entity that is given none, or a function that makes it. */
  readonly default?: unknown;
  /** Holds a list of values of the type. */
  readonly array?: boolean;
  /** The values allowed: a list, or a TypeScript enum. */
  readonly enum?: readonly (string | number)[] | Readonly<Record<string, string | number>>;
  /** No two have the same value. Any number may have none. */
  readonly unique?: boolean;
  /** Speeds up filters and sorts. On an array or JSON, it speeds up `contains`. */
  readonly index?: boolean;
  /** Lets `search()` find it: by its whole value, by its words, or as the settings say. */
  readonly search?: 'exact' | 'fulltext' | AnalysisSettings;
  /** The stored key, where it is not the property's name. */
  readonly name?: string;
  /** Converts values on their way to and from storage. It never sees `null`. */
  readonly transformer?: Transformer;
  /** The class of the value object that a `json` property holds. */
  readonly class?: () => Class;
  /** Counts the writes, and makes `save` and `delete` refuse an entity that is out of date. */
  readonly version?: boolean;
  /** Holds the time of creation, or of the last change. */
  readonly timestamp?: 'created' | 'updated';
}

/** The options of `@HasMany` and `@HasOne`. Give one of `type`, `via` and `origin`. */
export interface AssociationOptions {
  /** The relationships' type. */
  readonly type?: string;
  /** The relationship class, which gives the type and typed properties. */
  readonly via?: () => Class;
  /** The association on the target class that this one is the reverse of. */
  readonly origin?: string;
  /** `out` by default. With `via`, it follows from the class's ends. */
  readonly direction?: Direction;
  /** Links two nodes once at most: `add` then gives the link that is there. */
  readonly unique?: boolean;
  /** What deleting the owner does: `unlink` (the default), `cascade` or `restrict`. */
  readonly onDelete?: OnDelete;
}

export type HookEvent = `${'before' | 'after'}${'Create' | 'Update' | 'Delete'}` | 'afterLoad';

/** The options of `@Query`. */
export interface QueryMethodOptions {
  /** Gives the first result, or `null`, in the place of an array. */
  readonly first?: boolean | undefined;
}
