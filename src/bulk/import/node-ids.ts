import { quote } from '../../core/describe.js';
import { IdMap } from './id-map.js';
import type { IdSpace } from './rows.js';

/** Stands for a node that the loader has not numbered yet. */
const CLAIMED = -1;
const BY_KEY = 'the options from and to (--from Label.key=COLUMN)';

/** The graph's id for each id that the files give a node. 0 stands for a node that was skipped. */
export class NodeIds {
  readonly #spaces = new Map<string, IdMap>();
  readonly #open = new Set<IdMap>();

  /** Takes an id for a node, unless an earlier node has it. */
  claim(id: string, { space, open }: IdSpace): boolean {
    let ids = this.#spaces.get(space);
    if (ids === undefined) this.#spaces.set(space, (ids = new IdMap()));
    if (open) this.#open.add(ids);
    if (ids.get(id)) return false;
    ids.set(id, CLAIMED);
    return true;
  }

  settle(id: string, { space }: IdSpace, graphId: number): void {
    this.#spaces.get(space)?.set(id, graphId);
  }

  /**
   * The one node that an end means, or 0.
   *
   * @param whole Whether all nodes are read. Until then, a later table may have the id too.
   */
  find(id: string, { space }: IdSpace, whole: boolean): number {
    const found = this.#spaces.get(space)?.get(id);
    if (found || space !== '' || !whole) return found ?? 0;
    const matches = this.#inOpenSpaces(id);
    return matches.length === 1 ? (matches[0] ?? 0) : 0;
  }

  /** Why {@link find} gave 0. */
  explain(id: string, { space }: IdSpace): string {
    const advice = `name the nodes by a property with ${BY_KEY}`;
    if (space === '' && this.#inOpenSpaces(id).length > 1) {
      return `Nodes of several tables have the id ${quote(id)}. To choose, ${advice}.`;
    }
    const fault = `No node of this import has the id ${quote(id)}`;
    if (this.#spaces.size === 0) return `${fault}. Give a file of nodes, or ${advice}.`;
    const isNamed = space !== '' && !space.startsWith('(');
    if (isNamed) return `${fault} in the id space ${quote(space)}.`;
    const other = [...this.#spaces].find(([name, ids]) => !name.startsWith('(') && ids.get(id));
    if (space !== '' || other === undefined) return `${fault}.`;
    return `${fault} outside an id space. Add (${quote(other[0]).slice(1, -1)}) to the header.`;
  }

  #inOpenSpaces(id: string): number[] {
    const matches: number[] = [];
    for (const ids of this.#open) {
      const found = ids.get(id);
      if (found) matches.push(found);
    }
    return matches;
  }
}
