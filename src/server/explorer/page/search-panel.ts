import { SAMPLE, type DrawnNode, type Hits } from '../wire.js';
import { call } from './api.js';
import { button, fill, list, name, note, onSubmit, part } from './dom.js';
import { nodeRow } from './stage.js';
import { Task } from './task.js';
import { amount, figure } from './wording.js';

const PAUSE_MS = 250;

/** Stretches of the graph that one search reads before it asks whether to go on. */
const STRETCHES = 8;

const NOT_BEGUN: Hits = { hits: [], matched: 0, read: 0, next: 0 };

/** Finds nodes by any of their values, as the user types. */
export function watchSearch(open: (node: DrawnNode) => unknown): void {
  const [input, results] = [part('input', 'search'), part('div', 'hits')];
  const task = new Task(part('div', 'search-state'));
  let pause: number | undefined;

  const search = (text: string, before: Hits): Promise<void> =>
    task.run('Searching…', async (signal) => {
      let all = before;
      for (let turn = 0; turn < STRETCHES && all.next !== null; turn++) {
        const found = await call('search', { text, after: all.next }, signal);
        const sofar = (all = joined(all, found));
        fill(results, ...render(sofar, open, () => search(text, sofar)));
      }
    });
  const begin = (): void => {
    clearTimeout(pause);
    const text = input.value.trim();
    fill(results);
    if (text === '') task.stop();
    else void search(text, NOT_BEGUN);
  };

  onSubmit('search-form', begin);
  input.addEventListener('input', () => {
    clearTimeout(pause);
    pause = setTimeout(begin, PAUSE_MS);
  });
  part('form', 'search-form').addEventListener('keydown', (event) => {
    const by = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (by === undefined) return;
    event.preventDefault();
    const stops = [input, ...results.querySelectorAll('button')];
    stops[stops.findIndex((it) => it === document.activeElement) + by]?.focus();
  });
}

function joined(before: Hits, found: Hits): Hits {
  return {
    hits: [...before.hits, ...found.hits].sort((a, b) => a.rank - b.rank).slice(0, SAMPLE),
    matched: before.matched + found.matched,
    read: before.read + found.read,
    next: found.next,
  };
}

function render(
  { hits, matched, read, next }: Hits,
  open: (node: DrawnNode) => unknown,
  goOn: () => unknown,
): HTMLElement[] {
  const rows = hits.map(({ node, key, excerpt }) => {
    const why = excerpt === node.caption ? node.labels.join(', ') : `${key}: ${excerpt}`;
    return nodeRow(node, () => open(node), name(why, 'why'));
  });
  const best = matched > hits.length ? `The best ${hits.length} of ` : '';
  const found = matched === 0 ? 'No match' : `${best}${amount(matched, 'node')}`;
  const summary =
    next === null
      ? note(`${found}.`)
      : note(`${found} in the first ${figure(read)}. `, button('link', goOn, 'Search further'));
  summary.role = 'status';
  return [summary, list(rows)];
}
