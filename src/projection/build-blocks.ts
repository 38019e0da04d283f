import type { Budget } from '../algorithms/budget.js';
import { Entries } from './entries.js';
import { blockRoom, END, IN, LOOPS, OUT, ROOM, withHeadroom, type Topology } from './topology.js';

/** Relationships as they were read: `starts[i]` leads to `entries.target[i]`. */
export interface Batch {
  readonly length: number;
  readonly starts: Int32Array;
  readonly entries: Entries;
}

/** Lays out the blocks of a new topology, by a counting sort that keeps the order of ids. */
export async function buildBlocks(
  topology: Topology,
  batches: readonly Batch[],
  budget: Budget,
): Promise<void> {
  // For each run, first its length and then its next free place.
  const next = [OUT, LOOPS, IN].map(() => new Int32Array(topology.size));
  for (const batch of batches) {
    count(batch, next);
    topology.relationshipCount += batch.length;
    if (budget.spend(batch.length)) await budget.pause();
  }
  layOut(topology, next);
  topology.entries = new Entries(withHeadroom(topology.length), topology.content.weights.length);
  for (const batch of batches) {
    fill(topology.entries, batch, next);
    if (budget.spend(batch.length)) await budget.pause();
  }
}

function count({ length, starts, entries }: Batch, lengths: readonly Int32Array[]): void {
  for (let at = 0; at < length; at++) {
    const start = starts[at]!;
    const end = entries.target[at]!;
    lengths[start === end ? LOOPS : OUT]![start]!++;
    if (start !== end) lengths[IN]![end]!++;
  }
}

function layOut(topology: Topology, next: readonly Int32Array[]): void {
  const { bounds } = topology;
  for (let node = 0; node < topology.size; node++) {
    let place = topology.length;
    for (let run = OUT; run <= IN; run++) {
      const length = next[run]![node]!;
      bounds[run]![node] = next[run]![node] = place;
      place += length;
    }
    bounds[END]![node] = place;
    bounds[ROOM]![node] = topology.length += blockRoom(place - topology.length);
  }
}

function fill(into: Entries, { length, starts, entries }: Batch, next: Int32Array[]): void {
  for (let at = 0; at < length; at++) {
    const start = starts[at]!;
    const end = entries.target[at]!;
    into.take(entries, at, at + 1, next[start === end ? LOOPS : OUT]![start]!++);
    if (start === end) continue;
    const place = next[IN]![end]!++;
    into.take(entries, at, at + 1, place);
    into.target[place] = start;
  }
}
