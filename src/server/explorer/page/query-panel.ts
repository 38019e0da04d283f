import type { Answer, Shown } from '../wire.js';
import { call } from './api.js';
import { button, fill, make, onSubmit, part } from './dom.js';
import type { Drawing } from './drawing.js';
import { showView } from './stage.js';
import { say, Task } from './task.js';
import { amount, figure } from './wording.js';

/** Values that only the table can show. */
const PLAIN: readonly Shown['kind'][] = ['string', 'number'];

/** The Cypher editor. A result goes into the table, and into the drawing if it holds any nodes. */
export class QueryPanel {
  readonly #drawing: Drawing;
  readonly #written: () => unknown;
  readonly #task = new Task(part('div', 'query-state'));
  readonly #editor = part('textarea', 'cypher');
  readonly #history: string[] = [];
  #recalled = 0;

  /** @param written Called after a query that changed the graph. */
  constructor(drawing: Drawing, written: () => unknown) {
    this.#drawing = drawing;
    this.#written = written;
    onSubmit('query-form', () => this.run(this.#editor.value));
    this.#editor.addEventListener('input', () => this.#fitEditor());
    window.addEventListener('resize', () => this.#fitEditor());
    this.#editor.addEventListener('keydown', (event) => this.#onKey(event));
  }

  async run(text: string): Promise<void> {
    if (text.trim() === '') return this.#editor.focus();
    if (text !== this.#editor.value) this.#write(text);
    if (text !== this.#history.at(-1)) this.#history.push(text);
    this.#recalled = this.#history.length - 1;
    say();
    await this.#task.run('Running…', async (signal) => {
      const began = performance.now();
      const answer = await call('query', { text }, signal);
      const ms = Math.round(performance.now() - began);
      const drawable = answer.subgraph.nodes.length > 0;
      if (drawable) this.#drawing.show(answer.subgraph);
      fill(part('div', 'table-view'), this.#table(answer));
      part('div', 'table-view').scrollTo(0, 0);
      const plain = answer.rows.some((row) => row.some(({ kind }) => PLAIN.includes(kind)));
      showView(drawable && !plain ? 'drawing' : 'table');
      say(summary(answer, ms));
      if (Object.keys(answer.changes).length > 0) this.#written();
    });
  }

  #onKey(event: KeyboardEvent): void {
    const by = event.altKey ? { ArrowUp: -1, ArrowDown: 1 }[event.key] : undefined;
    if (event.key === 'Enter' && (event.ctrlKey || event.metaKey))
      void this.run(this.#editor.value);
    else if (event.key === 'Escape') this.#task.stop();
    else if (by !== undefined) this.#recall(this.#recalled + by);
    else return;
    event.preventDefault();
  }

  #recall(at: number): void {
    const text = this.#history[at];
    if (text === undefined) return;
    this.#recalled = at;
    this.#write(text);
  }

  #write(text: string): void {
    this.#editor.value = text;
    this.#fitEditor();
  }

  #fitEditor(): void {
    const { style } = this.#editor;
    style.height = 'auto';
    style.height = `${this.#editor.scrollHeight + 2}px`;
  }

  #table({ columns, rows, changes }: Answer): HTMLElement {
    if (rows.length === 0) {
      const title = columns.length === 0 ? 'Done' : 'No rows';
      const why =
        changed(changes) || (columns.length > 0 ? 'Nothing matched.' : 'Nothing changed.');
      return make('div', 'empty', make('h2', '', title), make('p', '', why));
    }
    const head = columns.map((it, at) =>
      make('th', rows[0]?.[at]?.kind === 'number' ? 'number' : '', it),
    );
    const body = rows.map((row) => make('tr', '', ...row.map((cell) => this.#cell(cell))));
    return make(
      'table',
      '',
      make('thead', '', make('tr', '', ...head)),
      make('tbody', '', ...body),
    );
  }

  #cell({ kind, text, id }: Shown): HTMLElement {
    if (id === undefined || (kind !== 'node' && kind !== 'relationship'))
      return make('td', kind, text);
    const select = (): void => {
      const { nodes, relationships } = this.#drawing;
      if ((kind === 'node' ? nodes : relationships).has(id)) this.#drawing.select({ of: kind, id });
      else say(`That ${kind} is not in the drawing.`);
    };
    return make('td', kind, button('link', select, text));
  }
}

function summary({ rows, moreRows, moreToDraw, changes }: Answer, ms: number): string {
  const found = `${moreRows ? 'The first ' : ''}${amount(rows.length, 'row')} in ${figure(ms)} ms.`;
  const cut = moreToDraw && 'The drawing has room for only a part.';
  return [found, cut, changed(changes)].filter(Boolean).join(' ');
}

/** Such as `Nodes created: 2.` */
function changed(changes: Answer['changes']): string {
  const words = (key: string): string =>
    key.replace(/[A-Z]/g, (it) => ` ${it.toLowerCase()}`).replace(/^./, (it) => it.toUpperCase());
  return Object.entries(changes)
    .map(([key, count]) => `${words(key)}: ${figure(count)}.`)
    .join(' ');
}
