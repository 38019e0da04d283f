import type { DrawnNode, Subgraph } from '../wire.js';
import { call } from './api.js';
import { fill, list, make, name, note, onPress, part } from './dom.js';
import type { Drawing } from './drawing.js';
import { goTo, nodeRow, showView } from './stage.js';
import { say, Task } from './task.js';
import { amount } from './wording.js';

type End = 'from' | 'to';

/** Finds the shortest path between two picked nodes, in the whole graph, and highlights it. */
export class PathPanel {
  readonly #drawing: Drawing;
  readonly #task = new Task(part('div', 'path-state'));
  #ends: Partial<Record<End, DrawnNode>> = {};
  /** Null where there is none, and undefined until that is known. */
  #path: Subgraph | null | undefined;

  constructor(drawing: Drawing) {
    this.#drawing = drawing;
    part('div', 'path-options').addEventListener('change', () => this.#find());
    onPress('path-clear', () => {
      this.#clear();
      part('div', 'drawing').focus();
    });
    drawing.addEventListener('change', () => {
      const shown = this.#path?.nodes ?? Object.values(this.#ends);
      const broken = this.#path?.relationships.some(({ id }) => !drawing.relationships.has(id));
      if (broken || shown.some(({ id }) => !drawing.nodes.has(id))) this.#clear();
    });
    this.#render();
  }

  /** The first pick is the start, the second the end, and a third begins anew. */
  pick(id: number): void {
    if (this.#ends.from && this.#ends.to) this.#ends = {};
    this.set(this.#ends.from ? 'to' : 'from', id);
  }

  set(end: End, id: number): void {
    const node = this.#drawing.nodes.get(id);
    if (node === undefined) return;
    this.#ends[end] = node;
    say(`Path ${end} ${node.caption}.`);
    this.#find();
  }

  #clear(): void {
    this.#ends = {};
    this.#find();
  }

  #find(): void {
    const { from, to } = this.#ends;
    this.#task.stop();
    this.#path = undefined;
    this.#render();
    if (from === undefined || to === undefined) return;
    const type = part('select', 'path-type').value || undefined;
    const directed = part('input', 'path-directed').checked;
    void this.#task.run('Finding a path…', async (signal) => {
      const path = await call('path', { from: from.id, to: to.id, type, directed }, signal);
      if (path) this.#drawing.add(path);
      this.#path = path;
      this.#render();
      showView('drawing');
      const between = `from ${from.caption} to ${to.caption}`;
      say(path ? `${amount(path.relationships.length, 'hop')} ${between}.` : `No path ${between}.`);
    });
  }

  #render(): void {
    const { from, to } = this.#ends;
    const path = this.#path ?? undefined;
    const ends = [from, to].filter((node) => node !== undefined);
    this.#drawing.highlight(
      ends.map(({ id }) => id),
      path,
    );
    part('button', 'path-clear').hidden = part('div', 'path-options').hidden = ends.length === 0;
    const rows = (path?.nodes ?? ends).map((node, at) => {
      const open = (): void => goTo(this.#drawing, { of: 'node', id: node.id });
      const via = path?.relationships[at - 1]?.type;
      const role = make('span', 'count', node.id === from?.id ? 'from' : 'to');
      return nodeRow(node, open, via === undefined ? role : name(via, 'why'));
    });
    const hints = ['Shift-click two nodes, or press P on each.', 'Now pick the other end.'];
    const hint = this.#path === null ? 'No path joins these two.' : hints[ends.length];
    fill(part('div', 'path'), list(rows), hint !== undefined && note(hint));
  }
}
