import { findPath, type PathRequest } from '../../src/algorithms/paths/find-path.js';
import {
  checkCount,
  checkOptions,
  invalidArgument,
  type CallOptions,
} from '../../src/core/arguments.js';
import { QueryError } from '../../src/core/errors.js';
import type { GraphRelationship } from '../../src/core/graph-relationship.js';
import { makePath, type Path, type WeightedPath } from '../../src/core/path.js';
import { idOf } from '../../src/core/reference.js';
import { overlap, type Association } from '../../src/model/model.js';
import { stateOf } from '../entity-state.js';
import type { KeyTo, Linked, NodeArgument, Values, ValuesArgument } from '../types/values.js';
import { createAll } from '../write/create.js';
import { draftOf } from '../write/draft.js';
import { Links } from '../write/links.js';
import { putFor } from '../write/put.js';
import { ChainWriter } from './chain-writer.js';
import { wrapAlong } from './entities.js';
import { fieldAt } from './fields.js';
import { invalidQuery, relationshipAt, STATE, type ChainState } from './state.js';
import type { Hops, NoAliases } from './types.js';

/** A has-many association: a chain from its owner to nodes of type `N`, which can also link. */
export type Many<N, R = GraphRelationship> = ManyMethods<N, R> & Hops<N, NoAliases> & Linked<N, R>;

/** A has-one association: a chain from its owner to at most one node of type `N`. */
export type One<N, R = GraphRelationship> = OneMethods<N, R> & Hops<N, NoAliases> & Linked<N, R>;

const OWNER = Symbol('owner');

interface Owned {
  readonly entity: object;
  readonly association: Association;
}

/** What `Many` and `One` have in common. */
export abstract class AssociationMethods<N, R> extends ChainWriter<N, R, NoAliases> {
  /** @internal */
  readonly [OWNER]: Owned;

  /** @internal */
  constructor(state: ChainState, owned: Owned) {
    super(state);
    this[OWNER] = owned;
  }

  /** Links the node, and gives the relationship. A `unique` association gives the one it has. */
  async add(node: NodeArgument<N>, ...[values]: ValuesArgument<Values<R>>): Promise<R> {
    const [relationship] = await links(this, 'add').add([node], values);
    return relationship as R;
  }

  /** Creates a node and links it, both or neither. The second argument is for the relationship. */
  async create(values: Values<N>, ...[linkValues]: ValuesArgument<Values<R>>): Promise<N> {
    const { mapper } = this[STATE];
    const { owner, name, targets } = this[OWNER].association;
    const [model, other] = targets;
    if (model === undefined || other !== undefined) {
      throw invalidArgument(
        `${owner.name}.${name} leads to several classes. Create the node, then add() it.`,
      );
    }
    const draft = draftOf(mapper, model, values);
    await mapper.store.database.atomically(async () => {
      await createAll(mapper, model, [draft], putFor(mapper, model));
      await links(this, 'create').add([draft.entity], linkValues);
    });
    return draft.entity as N;
  }

  /** Deletes the links to the nodes, which stay. Gives how many links there were. */
  async remove(nodes: NodeArgument<N> | readonly NodeArgument<N>[]): Promise<number> {
    return links(this, 'remove').remove(Array.isArray(nodes) ? Array.from(nodes) : [nodes]);
  }

  /** A path to the node with the fewest hops along this association, or `null`. */
  async shortestPathTo(
    node: NodeArgument<N>,
    options?: CallOptions & { readonly maxDepth?: number | undefined },
  ): Promise<Path<N, R> | null> {
    checkOptions(options, ['maxDepth', 'signal'], 'shortestPathTo()');
    const { maxDepth, signal } = options ?? {};
    if (maxDepth !== undefined) checkCount(maxDepth, 'maxDepth');
    return search(this, node, 'shortestPathTo()', { maxDepth, signal });
  }

  /** A path to the node with the least sum of a relationship property, or `null`. */
  async cheapestPathTo(
    node: NodeArgument<N>,
    cost: KeyTo<R, number | bigint>,
    options?: CallOptions,
  ): Promise<WeightedPath<N, R> | null> {
    const call = 'cheapestPathTo()';
    checkOptions(options, ['signal'], call);
    const place = relationshipAt(this[STATE].current, call);
    const { field, property } = fieldAt(place, cost);
    if (!('key' in field) || (property !== undefined && field.domain !== 'number')) {
      throw invalidQuery(`${place.shape.owner}.${cost} is not a number, so it cannot be a cost.`);
    }
    const path = await search(this, node, call, { costKey: field.key, signal: options?.signal });
    return path as WeightedPath<N, R> | null;
  }
}

/** The methods of a has-many association. */
export class ManyMethods<N, R> extends AssociationMethods<N, R> {
  /** The nodes that `with()` preloaded. Throws if it did not, or once this entity is relinked. */
  get loaded(): N[] {
    return loaded(this[OWNER]) as N[];
  }

  /** Links exactly these nodes. Links that remain are kept; `values` are for the new ones. */
  async set(nodes: readonly NodeArgument<N>[], values?: Values<R>): Promise<void> {
    return links(this, 'set').set(nodes, values);
  }
}

/** The methods of a has-one association. */
export class OneMethods<N, R> extends AssociationMethods<N, R> {
  /** The node that `with()` preloaded. Throws if it did not, or once this entity is relinked. */
  get loaded(): N | null {
    return loaded(this[OWNER]) as N | null;
  }

  /** The linked node, or `null`. */
  get(options?: CallOptions): Promise<N | null> {
    return this.first(options);
  }

  /** Links this node in the place of the one before, or with `null` only unlinks that. */
  async set(node: NodeArgument<N> | null, values?: Values<R>): Promise<void> {
    return links(this, 'set').set(node === null ? [] : [node], values);
  }
}

function links<N, R>(chain: AssociationMethods<N, R>, method: string): Links {
  const { entity, association } = chain[OWNER];
  return new Links(chain[STATE].mapper, entity, association, method);
}

function loaded({ entity, association }: Owned): unknown {
  const { name, owner } = association;
  const found = stateOf(entity)?.loaded?.get(name);
  if (found !== undefined) return found;
  const advice = `Read its owner by a chain that has with('${name}').`;
  throw new QueryError('NOT_LOADED', `${owner.name}.${name} is not loaded. ${advice}`);
}

async function search<N, R>(
  chain: AssociationMethods<N, R>,
  node: unknown,
  call: string,
  settings: Pick<PathRequest, 'costKey' | 'maxDepth' | 'signal'>,
): Promise<Path<N, R> | null> {
  const { mapper, along = [] } = chain[STATE];
  const { entity, association } = chain[OWNER];
  const { owner, name, targets, link } = association;
  if (!overlap(targets, [owner])) {
    const need = `${call} needs an association that leads back to its own class`;
    throw invalidQuery(`${need}, and ${owner.name}.${name} does not.`);
  }
  const startId = idOf(entity, 'node', mapper.store, call);
  const endId = idOf(node, 'node', mapper.store, call);
  const found = await findPath(mapper.graph.sources, { startId, endId, link, ...settings });
  if (found === null) return null;
  const path = makePath(
    found.nodes.map((record) => wrapAlong(along, record) as N),
    found.relationships.map((record) => wrapAlong(along, record) as R),
  );
  return settings.costKey === undefined ? path : Object.assign(path, { weight: found.weight });
}
