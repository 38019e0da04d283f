import { GraphNode } from '../../core/graph-node.js';
import { GraphRelationship } from '../../core/graph-relationship.js';
import type { GraphView, OpenView } from '../../core/graph-source.js';
import { GONE, NO_RELATIONSHIP, WANTED, type Branch } from './branch.js';
import { RowCache } from './row-cache.js';

const BRANCHES_PER_STATEMENT = 8192;
const [FIRST_AHEAD, LEAST_AHEAD, MOST_AHEAD] = [8, 32, 2048];

/** The rows that one statement is to read. Those that are in hand are left out. */
export interface Batch {
  readonly size: number;
  /** Takes a node by its index. */
  addNode(node: number): void;
  addRelationship(id: number): void;
}

/** Adds about `room` rows that will probably be needed next. */
export type ReadAhead = (batch: Batch, room: number) => void;

/** The rows of one search. It reads them in batches, and attaches them to branches. */
export class Rows {
  readonly #graph: object;
  readonly #view: Pick<GraphView, 'idOf'>;
  readonly #read: OpenView['read'];
  readonly #nodes = new RowCache<GraphNode>();
  readonly #relationships = new RowCache<GraphRelationship>();
  #used = 0;
  #usedAtLastRead = 0;

  constructor(graph: object, view: Pick<GraphView, 'idOf'>, read: OpenView['read']) {
    this.#graph = graph;
    this.#view = view;
    this.#read = read;
  }

  /** A row that is in hand. */
  node(node: number): GraphNode | undefined {
    this.#used++;
    return this.#nodes.get(this.#view.idOf(node));
  }

  relationship(id: number): GraphRelationship | undefined {
    this.#used++;
    return this.#relationships.get(id);
  }

  /** Attaches the rows of a branch if that takes no statement. */
  attachNow(branch: Branch): boolean {
    if (isSettled(branch)) return true;
    if (branch.parent === undefined || isSettled(branch.parent)) return this.#attach(branch);
    const lacking = [];
    for (let at: Branch | undefined = branch; at && !isSettled(at); at = at.parent) {
      lacking.push(at);
    }
    return lacking.reverse().every((each) => this.#attach(each));
  }

  /** Gives these branches and their ancestors their rows, or else marks them as gone. */
  async attach(branches: Iterable<Branch>, ahead?: ReadAhead): Promise<void> {
    const lacking = lackingRows(branches);
    for (let at = 0; at < lacking.length; at += BRANCHES_PER_STATEMENT) {
      const some = lacking.slice(at, at + BRANCHES_PER_STATEMENT);
      await this.read((batch) => addSteps(batch, some), ahead);
      for (const branch of some) if (!this.#attach(branch)) branch.flags |= GONE;
    }
  }

  /** Until the next read, each needed row is in hand or has vanished. */
  async read(needed: (batch: Batch) => void, ahead?: ReadAhead): Promise<void> {
    this.#nodes.age();
    this.#relationships.age();
    const [nodes, relationships] = [new Set<number>(), new Set<number>()];
    const batch: Batch = {
      get size() {
        return nodes.size + relationships.size;
      },
      addNode: (node) => {
        const id = this.#view.idOf(node);
        if (this.#nodes.get(id) === undefined) nodes.add(id);
      },
      addRelationship: (id) => {
        if (id !== NO_RELATIONSHIP && !this.#relationships.get(id)) relationships.add(id);
      },
    };
    needed(batch);
    if (batch.size === 0) return;
    ahead?.(batch, this.#room());
    const records = await this.#read({ nodes: [...nodes], relationships: [...relationships] });
    for (const id of nodes) {
      const record = records.nodes.get(id);
      if (record) this.#nodes.add(new GraphNode(this.#graph, record));
    }
    for (const id of relationships) {
      const record = records.relationships.get(id);
      if (record) this.#relationships.add(new GraphRelationship(this.#graph, record));
    }
  }

  /** It grows while the guesses are good, and never outruns what the search has used. */
  #room(): number {
    const earned = Math.max(4 * (this.#used - this.#usedAtLastRead), LEAST_AHEAD);
    this.#usedAtLastRead = this.#used;
    return Math.min(earned, FIRST_AHEAD + this.#used, MOST_AHEAD);
  }

  /** @returns Whether the branch, whose parent is settled, now is too. */
  #attach(branch: Branch): boolean {
    const { parent } = branch;
    if (parent !== undefined && (parent.flags & GONE) !== 0) {
      branch.flags |= GONE;
      return true;
    }
    branch.last = parent && this.relationship(branch.relationship);
    if (parent === undefined || branch.last !== undefined) branch.end = this.node(branch.node);
    return branch.end !== undefined;
  }
}

/** Adds the end node and the last relationship of each. */
export function addSteps(batch: Batch, branches: readonly Branch[]): void {
  for (const { node, relationship } of branches) {
    batch.addNode(node);
    batch.addRelationship(relationship);
  }
}

function isSettled(branch: Branch): boolean {
  return branch.end !== undefined || (branch.flags & GONE) !== 0;
}

/** Those of the branches and their ancestors that have no rows yet, each once, after its parent. */
export function lackingRows(branches: Iterable<Branch>): Branch[] {
  const lacking: Branch[] = [];
  const chain: Branch[] = [];
  for (const branch of branches) {
    let at: Branch | undefined = branch;
    for (; at && !isSettled(at) && (at.flags & WANTED) === 0; at = at.parent) {
      at.flags |= WANTED;
      chain.push(at);
    }
    while (chain.length > 0) lacking.push(chain.pop()!);
  }
  for (const branch of lacking) branch.flags &= ~WANTED;
  return lacking;
}
