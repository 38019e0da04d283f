import { quote } from '../../../core/describe.js';
import { CypherError } from '../../../core/errors.js';
import { alive } from '../../expressions/access.js';
import type { Context } from '../../expressions/context.js';
import { Lookups } from '../../expressions/lookups.js';
import type { Row } from '../../expressions/scope.js';
import type { Matcher } from '../../match/plan-pattern.js';
import { runtimeFault } from '../../syntax/faults.js';
import type { Entity } from '../../values/entities.js';
import type { Value } from '../../values/value.js';
import { BATCH_ROWS } from '../stage.js';
import { lockTargets, Performer, type Action } from './actions.js';
import { nodeAt } from './create.js';
import { insertUnlessTaken } from './insert-unless-taken.js';
import { mergeKey, type MergeShape } from './merge-shape.js';
import { checkPropertyType } from './property-text.js';

export interface MergePlan extends MergeShape {
  readonly matcher: Matcher;
  /** Whether an expression reads the graph, and so must see what each earlier row did. */
  readonly singly: boolean;
  /** The slot of each part in the matcher's rows, and in the rows that come out. */
  readonly matchedSlots: readonly number[];
  readonly slots: readonly number[];
  readonly creation: readonly Action[];
  readonly afterCreation: readonly Action[];
  readonly afterMatch: readonly Action[];
}

/** The value of each part. */
type Match = readonly Value[];

/** The rows that have one key. */
interface Group {
  readonly row: Row;
  readonly matches: Match[];
}

const LARGEST_ROUND = 8 * BATCH_ROWS;

/**
 * One run of a MERGE. Each row must see what the rows before it did, yet they are matched many at
 * once. That is sound for as long as no row changes what a later one matches, other than by
 * creating its very pattern. When one does, the round ends, and the rest are matched anew.
 */
export class Merging {
  readonly #plan: MergePlan;
  readonly #context: Context;
  readonly #output: Row[] = [];
  /** Nodes that were inserted ahead, and that no row has yet had as its creation. */
  readonly #unclaimed = new Set<Value>();

  constructor(plan: MergePlan, context: Context) {
    this.#plan = plan;
    this.#context = context;
  }

  async mergeAll(rows: readonly Row[]): Promise<Row[]> {
    const { changes } = this.#context;
    const largest = this.#plan.singly ? 1 : LARGEST_ROUND;
    for (let [at, size] = [0, largest]; at < rows.length;) {
      await changes.flush();
      const done = await this.#round(rows.slice(at, at + size));
      [at, size] = [at + done, Math.min(2 * done, largest)];
    }
    await this.#discardUnclaimed();
    return this.#output;
  }

  /** @returns How many of the rows it merged, which is at least one. */
  async #round(rows: readonly Row[]): Promise<number> {
    const [plan, context] = [this.#plan, this.#context];
    const lookups = new Lookups(context);
    const keys = await this.#keysOf(rows, lookups);
    const groups = new Map<string, Group>();
    keys.forEach(
      (key, at) => groups.has(key) || groups.set(key, { row: rows[at] ?? [], matches: [] }),
    );
    await this.#match([...groups.values()]);
    await this.#forestallRaces([...groups.values()].filter(({ matches }) => matches.length === 0));
    const likely = keys.map((key, at) => this.#extend(rows[at] ?? [], groups.get(key)?.matches[0]));
    const matched = keys.flatMap((key, at) =>
      (groups.get(key)?.matches ?? []).map((match) => this.#extend(rows[at] ?? [], match)),
    );
    context.hold(this.#output.length + matched.length);
    await lockTargets(plan.afterMatch, matched, context);
    await lockTargets(plan.afterCreation, rows, context);
    const performers = {
      creation: new Performer(plan.creation, likely, context),
      afterCreation: new Performer(plan.afterCreation, likely, context),
      afterMatch: new Performer(plan.afterMatch, likely, context),
    };
    for (const [place, key] of keys.entries()) {
      const row = rows[place] ?? [];
      if (place > 0 && !this.#stillHas(key, row, place, lookups)) return place;
      if (!(await this.#mergeRow(row, place, key, groups, performers))) return place + 1;
    }
    return keys.length;
  }

  /** @returns Whether the matches in hand still hold for later rows. */
  async #mergeRow(
    given: Row,
    place: number,
    key: string,
    groups: ReadonlyMap<string, Group>,
    performers: Record<'creation' | 'afterCreation' | 'afterMatch', Performer>,
  ): Promise<boolean> {
    const { effects } = this.#context.changes;
    const all = groups.get(key)?.matches ?? [];
    const matches = all.filter(([first = null]) => !this.#unclaimed.has(first));
    const rows = matches.map((match) => this.#extend(given, match));
    const creates = rows.length === 0;
    if (creates) {
      const row = this.#extend(given, all[0]);
      if (all[0] !== undefined) this.#claim(all[0]);
      else {
        await performers.creation.perform(row, place);
        this.#offer(row, groups);
      }
      rows.push(row);
    }
    effects.clear();
    for (const row of rows) {
      await performers[creates ? 'afterCreation' : 'afterMatch'].perform(row, place);
      this.#context.hold(this.#output.push(row));
    }
    const { separate, disturbedBy } = this.#plan;
    return (separate || !creates) && !disturbedBy.some((effect) => effects.has(effect));
  }

  /** Stops before a later row that fails, since the rows before it may yet mend the cause. */
  async #keysOf(rows: readonly Row[], lookups: Lookups): Promise<string[]> {
    const keys: string[] = [];
    let count = rows.length;
    await lookups.settle(rows.length, (place) => {
      try {
        if (place < count) keys[place] = this.#evaluate(rows[place] ?? []);
      } catch (error) {
        if (place === 0 || !(error instanceof CypherError)) throw error;
        count = place;
      }
    });
    return keys.slice(0, count);
  }

  #stillHas(key: string, row: Row, place: number, lookups: Lookups): boolean {
    let now: string | undefined;
    try {
      lookups.attempt(place, () => (now = this.#evaluate(row)));
    } catch (error) {
      if (!(error instanceof CypherError)) throw error;
    }
    return now === key;
  }

  /** Puts the values of the pattern's properties in the row, and gives its key. */
  #evaluate(row: Row): string {
    const { values, parts } = this.#plan;
    for (const { key, slot, evaluate } of values) {
      const value = (row[slot] = evaluate(row, this.#context));
      checkPropertyType(key, value);
      if (value !== null) continue;
      const message = `MERGE cannot use null for the property ${quote(key)}.`;
      throw runtimeFault('SemanticError', 'MergeReadOwnWrites', message);
    }
    this.#boundNodes(row).forEach(alive);
    return mergeKey(parts, row);
  }

  #boundNodes(row: Row): Entity[] {
    return this.#plan.parts.flatMap(({ bound, inputs: [slot = 0] }) =>
      bound ? nodeAt(row, slot) : [],
    );
  }

  async #match(groups: readonly Group[]): Promise<void> {
    if (groups.length === 0) return;
    const { matcher, matchedSlots } = this.#plan;
    let held = 0;
    for await (const { rows, owners } of matcher.match(
      groups.map(({ row }) => row),
      this.#context,
    )) {
      this.#context.hold((held += rows.length));
      rows.forEach((row, at) => {
        const match = matchedSlots.map((slot) => row[slot] ?? null);
        // A deleted node is still stored while it waits for its relationships to go.
        if (!match.some((it) => (it as Entity).deleted))
          groups[owners[at] ?? -1]?.matches.push(match);
      });
    }
  }

  /**
   * Someone else may be creating the same. A lone node is inserted now, which a unique key turns
   * into waiting for the other. Writers of a relationship take turns by locking its nodes. Either
   * way, a second look then finds what the other made.
   */
  async #forestallRaces(missing: readonly Group[]): Promise<void> {
    const [plan, context] = [this.#plan, this.#context];
    if (missing.length === 0) return;
    if (plan.parts.length > 1) {
      const nodes = missing.flatMap(({ row }) => this.#boundNodes(row));
      if (nodes.length === 0 || context.store.database.embedded) return;
      await context.changes.lock(nodes);
      return this.#match(missing);
    }
    const labels = plan.pattern.nodes[0]?.labels ?? [];
    if (labels.length === 0 || plan.values.length === 0) return;
    const inserted = await insertUnlessTaken(
      labels,
      plan.values,
      missing.map(({ row }) => row),
      context,
    );
    inserted.forEach((node, at) => {
      if (node === undefined) return;
      this.#unclaimed.add(node);
      missing[at]?.matches.push([node]);
    });
    await this.#match(missing.filter(({ matches }) => matches.length === 0));
  }

  #claim([node = null]: Match): void {
    const { counts } = this.#context.changes;
    this.#unclaimed.delete(node);
    counts.nodesCreated++;
    counts.labelsAdded += new Set(this.#plan.pattern.nodes[0]?.labels).size;
    counts.propertiesSet += this.#plan.values.length;
  }

  /** A node that was inserted for a row whose key then changed has never been created. */
  async #discardUnclaimed(): Promise<void> {
    const { changes } = this.#context;
    if (this.#unclaimed.size === 0) return;
    for (const node of this.#unclaimed) changes.delete(node as Entity, false);
    changes.counts.nodesDeleted -= this.#unclaimed.size;
    await changes.flush();
  }

  /** Lets later rows match what a row has created, from either end if it has no direction. */
  #offer(row: Row, groups: ReadonlyMap<string, Group>): void {
    const { parts, slots, pattern } = this.#plan;
    const match = slots.map((slot) => row[slot] ?? null);
    groups.get(mergeKey(parts, row))?.matches.push(match);
    if (pattern.relationships[0]?.direction !== 'both' || match[0] === match.at(-1)) return;
    groups.get(mergeKey(parts.toReversed(), row))?.matches.push(match.toReversed());
  }

  #extend(row: Row, match: Match | undefined): Row {
    const copy = row.slice();
    match?.forEach((value, at) => (copy[this.#plan.slots[at] ?? 0] = value));
    return copy;
  }
}
