import type { DrawnNode } from '../wire.js';
import { swatch, tellingLabel } from './colours.js';
import { button, fill, make, name, onPress, part, type Child } from './dom.js';
import type { Drawing, Item } from './drawing.js';
import { figure, sizeOf } from './wording.js';

const VIEWS = ['drawing', 'table'] as const;

export function showView(chosen: (typeof VIEWS)[number]): void {
  for (const view of VIEWS) {
    part('button', `show-${view}`).ariaPressed = String(view === chosen);
    // Not `hidden`, since the drawing must keep its size to lay itself out.
    part('div', `${view}-view`).inert = view !== chosen;
  }
  part('div', 'tools').inert = chosen !== 'drawing';
}

/** Keeps what surrounds the drawing true to it: the legend, the size and the empty state. */
export function watchStage(drawing: Drawing): void {
  for (const view of VIEWS) onPress(`show-${view}`, () => showView(view));
  const update = (): void => {
    const nodes = [...drawing.nodes.values()];
    const counts = new Map<string | undefined, number>();
    for (const label of nodes.map((node) => tellingLabel(node.labels))) {
      counts.set(label, (counts.get(label) ?? 0) + 1);
    }
    const entries = Array.from(counts, ([label, count]) =>
      make(
        'li',
        'chip',
        swatch(label),
        name(label ?? 'no label'),
        make('span', 'count', figure(count)),
      ),
    );
    fill(part('ul', 'legend'), ...entries);
    const relationships = [...drawing.relationships.values()];
    fill(part('p', 'size'), nodes.length > 0 && sizeOf({ nodes, relationships }));
    part('div', 'welcome').hidden = nodes.length > 0;
    for (const tool of part('div', 'tools').querySelectorAll('button')) {
      tool.disabled = nodes.length === 0;
    }
  };
  drawing.addEventListener('change', update);
  update();
}

/** Selects something that is drawn, and brings it into sight. */
export function goTo(drawing: Drawing, item: Item): void {
  drawing.select(item);
  drawing.reveal(item);
}

/** A line of a list that stands for a node. */
export function nodeRow(node: DrawnNode, act: () => unknown, ...more: Child[]): HTMLElement {
  return button('row', act, swatch(tellingLabel(node.labels)), name(node.caption), ...more);
}
