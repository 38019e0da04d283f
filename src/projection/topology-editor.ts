import { Entries, type Entry } from './entries.js';
import {
  ABSENT,
  blockRoom,
  END,
  IN,
  LOOPS,
  OUT,
  ROOM,
  withHeadroom,
  type Topology,
} from './topology.js';

/** A node as it is now. It has no labels if it was deleted. */
export interface NodeChange {
  readonly id: number;
  readonly labels: string | null;
  readonly values: readonly number[];
}

/** Ends that a relationship has or had. It has no type if it does not join them now. */
export interface RelationshipChange {
  readonly id: number;
  readonly startId: number;
  readonly endId: number;
  readonly type: string | null;
  readonly costs: readonly number[];
}

/** Shifting an entry is some hundreds of times cheaper than reading it from the database. */
const MOST_SHIFTS_PER_ENTRY = 200;

/** Brings a topology up to date. A change that it already has leaves it untouched. */
export class TopologyEditor {
  /** The version with the changes so far. */
  topology: Topology;
  changed = false;
  #shifted = 0;

  constructor(topology: Topology) {
    this.topology = topology;
  }

  /** Whether going on would cost more than loading anew. */
  get exhausted(): boolean {
    return this.#shifted > MOST_SHIFTS_PER_ENTRY * Math.max(this.topology.length, 100_000);
  }

  setNode({ id, labels, values }: NodeChange): void {
    const before = this.topology;
    const found = before.indexOf(id);
    const code = labels === null ? ABSENT : before.labelSets.codeOf(labels);
    const isHeld = (): boolean =>
      before.labels[found] === code &&
      before.values.every((column, key) => Object.is(column[found], values[key]));
    if (found === -1 ? labels === null : isHeld()) return;
    const topology = this.#edit();
    const node = topology.addNode(id);
    topology.nodeCount += Number(labels !== null) - Number(found !== -1);
    topology.labels[node] = code;
    topology.values.forEach((column, key) => (column[node] = values[key]!));
  }

  setRelationship({ id, startId, endId, type, costs }: RelationshipChange): void {
    const { index, types } = this.topology;
    const [start, end] = [index.indexOf(startId), index.indexOf(endId)];
    if (start === -1 || end === -1) return;
    const entry = (target: number): Entry | undefined =>
      type === null ? undefined : { target, id, type: types.codeOf(type), costs };
    const growth = this.#set(start, start === end ? LOOPS : OUT, id, end, entry(end));
    if (start !== end) this.#set(end, IN, id, start, entry(start));
    this.topology.relationshipCount += growth;
  }

  /**
   * Puts the entry in a run, or with none removes the one that has this id and target.
   *
   * @returns How many entries the run has gained.
   */
  #set(node: number, run: number, id: number, target: number, entry: Entry | undefined): number {
    const { bounds, entries } = this.topology;
    const place = entries.seek(bounds[run]![node]!, bounds[run + 1]![node]!, id);
    const found = place < bounds[run + 1]![node]! && entries.relationship[place] === id;
    const isHeld = entry
      ? found && entries.holds(place, entry)
      : !found || entries.target[place] !== target;
    if (isHeld) return 0;
    const offset = place - bounds[OUT]![node]!;
    const growth = Number(entry !== undefined) - Number(found);
    const topology = this.#edit();
    makeRoom(topology, node, growth);
    const at = topology.bounds[OUT]![node]! + offset;
    if (growth !== 0) {
      const [rest, end] = [at + Number(found), topology.bounds[END]![node]!];
      topology.entries.move(rest, end, rest + growth);
      this.#shifted += end - rest;
      for (let later = run + 1; later <= END; later++) topology.bounds[later]![node]! += growth;
    }
    if (entry !== undefined) topology.entries.write(at, entry);
    return growth;
  }

  #edit(): Topology {
    if (!this.changed) (this.topology = this.topology.editable()).filtered.clear();
    this.changed = true;
    return this.topology;
  }
}

/** Moves a block to the free end, unless it can be rewritten and can grow where it is. */
function makeRoom(topology: Topology, node: number, growth: number): void {
  const bound = (which: number): number => topology.bounds[which]![node]!;
  if (bound(OUT) >= topology.sharedBelow && bound(END) + growth <= bound(ROOM)) return;
  const room = blockRoom(bound(END) - bound(OUT)) + 4;
  if (topology.length + room > topology.entries.capacity) compact(topology, room);
  topology.entries.move(bound(OUT), bound(END), topology.length);
  place(topology, node, room);
}

/** Copies every block to new arrays, without the gaps that moved blocks have left. */
function compact(topology: Topology, extra: number): void {
  const { entries: old, size } = topology;
  const [begin, end] = [topology.bounds[OUT]!, topology.bounds[END]!];
  let needed = extra;
  for (let node = 0; node < size; node++) needed += blockRoom(end[node]! - begin[node]!);
  // Compacting takes time for each node too, so the room until the next grows with them.
  topology.entries = new Entries(withHeadroom(needed) + (size >> 3), old.costs.length);
  topology.length = topology.sharedBelow = 0;
  for (let node = 0; node < size; node++) {
    topology.entries.take(old, begin[node]!, end[node]!, topology.length);
    place(topology, node, blockRoom(end[node]! - begin[node]!));
  }
}

/** Records that a node's block now lies at the free end. */
function place(topology: Topology, node: number, room: number): void {
  const shift = topology.length - topology.bounds[OUT]![node]!;
  for (let which = OUT; which <= END; which++) topology.bounds[which]![node]! += shift;
  topology.bounds[ROOM]![node] = topology.length += room;
}
