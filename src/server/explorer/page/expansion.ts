import type { Group } from '../wire.js';
import { call } from './api.js';
import { part } from './dom.js';
import type { Drawing } from './drawing.js';
import { say, Task } from './task.js';
import { amount, figure } from './wording.js';

/** Draws a node's neighbours, a sample at a time. */
export class Expansion {
  readonly #drawing: Drawing;
  readonly #task = new Task(part('div', 'drawing-state'));
  readonly #expanded = new Set<number>();

  constructor(drawing: Drawing) {
    this.#drawing = drawing;
    drawing.addEventListener('change', () => {
      for (const id of this.#expanded) if (!drawing.nodes.has(id)) this.#expanded.delete(id);
    });
  }

  /** So that a click to read a node again does not add to the drawing. */
  async once(id: number): Promise<void> {
    if (!this.#expanded.has(id)) await this.more(id);
  }

  more(id: number, group?: Group): Promise<void> {
    const drawing = this.#drawing;
    return this.#task.run('Reading neighbours…', async (signal) => {
      const except = drawing.relationshipsOf(id).map((it) => it.id);
      const { degree, ...found } = await call('neighbours', { id, except, group }, signal);
      const node = drawing.nodes.get(id);
      if (node === undefined) return;
      if (found.relationships.length > 0) drawing.add(found, id);
      this.#expanded.add(id);
      const drawn = drawing.relationshipsOf(id).length;
      const all = amount(degree.total, 'relationship', degree.capped);
      if (degree.total === 0) say(`${node.caption} has no relationships.`);
      else if (drawn >= degree.total) say(`${node.caption}: ${all}, all drawn.`);
      else say(`${node.caption}: ${figure(drawn)} of ${all} drawn.`);
    });
  }
}
