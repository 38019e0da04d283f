import type { Degree, Details, DrawnNode, DrawnRelationship, Group } from '../wire.js';
import { call } from './api.js';
import { swatch } from './colours.js';
import { button, fill, list, make, name, note, part, type Child } from './dom.js';
import type { Drawing, Item } from './drawing.js';
import type { Expansion } from './expansion.js';
import type { PathPanel } from './path-panel.js';
import { goTo, nodeRow } from './stage.js';
import { Task } from './task.js';
import { figure } from './wording.js';

const ARROWS = { out: '→', in: '←' };

/** Shows what is selected: its properties, and the ways on from it. */
export class Inspector {
  readonly #drawing: Drawing;
  readonly #expansion: Expansion;
  readonly #path: PathPanel;
  readonly #task = new Task(part('div', 'details-state'));
  readonly #head = part('div', 'selected');
  readonly #body = part('div', 'details');
  readonly #drawn = part('div', 'drawn');

  constructor(drawing: Drawing, expansion: Expansion, path: PathPanel) {
    this.#drawing = drawing;
    this.#expansion = expansion;
    this.#path = path;
    drawing.addEventListener('select', () => this.#show());
    drawing.addEventListener('change', () => this.#listDrawn());
    this.#show();
  }

  #show(): void {
    const { current, nodes, relationships } = this.#drawing;
    const panel = part('section', 'inspector');
    // The button that was pressed is about to go, and would take the focus with it.
    if (panel.contains(document.activeElement)) panel.focus();
    this.#task.stop();
    fill(this.#body);
    this.#listDrawn();
    const node = current?.of === 'node' ? nodes.get(current.id) : undefined;
    const link = current?.of === 'relationship' ? relationships.get(current.id) : undefined;
    if (node) fill(this.#head, ...this.#nodeHead(node));
    else if (link) fill(this.#head, ...this.#relationshipHead(link));
    else fill(this.#head, note('Select a node or a relationship to see its properties.'));
    if (current) void this.#task.run('Reading…', (signal) => this.#read(current, signal));
  }

  async #read(item: Item, signal: AbortSignal): Promise<void> {
    const [details, degree] = await Promise.all([
      call('details', item, signal),
      item.of === 'node' && call('degree', { id: item.id }, signal),
    ]);
    fill(this.#body, ...(degree ? this.#groups(item.id, degree) : []), ...properties(details));
  }

  #nodeHead({ id, caption, labels }: DrawnNode): Child[] {
    const chips = labels.map((label) => make('span', 'chip', swatch(label), name(label)));
    const actions = [
      button('', () => this.#expansion.more(id), 'Expand'),
      button('', () => this.#path.set('from', id), 'Path from'),
      button('', () => this.#path.set('to', id), 'Path to'),
      button('', () => this.#drawing.hide({ of: 'node', id }), 'Hide'),
    ];
    return [heading(caption, id), make('p', 'chips', ...chips), make('p', 'actions', ...actions)];
  }

  #relationshipHead({ id, type, startId, endId }: DrawnRelationship): Child[] {
    const end = (nodeId: number, role: string): Child => {
      const node = this.#drawing.nodes.get(nodeId);
      const open = (): void => goTo(this.#drawing, { of: 'node', id: nodeId });
      return node && nodeRow(node, open, make('span', 'count', role));
    };
    return [heading(type, id), list([end(startId, 'start'), end(endId, 'end')])];
  }

  #groups(id: number, { groups }: Degree): Child[] {
    const rows = groups.map(({ type, direction, count, capped }) => {
      const expand = (): unknown => this.#expansion.more(id, { type, direction });
      const total = make('span', 'count', figure(count, capped));
      return button('row', expand, arrow(direction), name(type), total);
    });
    return [make('h3', '', 'Relationships'), rows.length > 0 ? list(rows) : note('None.')];
  }

  /** The keyboard's way to a relationship, which has no place among the arrow keys. */
  #listDrawn(): void {
    const drawing = this.#drawing;
    const id = drawing.current?.of === 'node' ? drawing.current.id : NaN;
    const rows = drawing.relationshipsOf(id).map((it) => {
      const direction = it.startId === id ? 'out' : 'in';
      const other = drawing.nodes.get(direction === 'out' ? it.endId : it.startId);
      const open = (): void => goTo(drawing, { of: 'relationship', id: it.id });
      return button(
        'row',
        open,
        arrow(direction),
        name(other?.caption ?? ''),
        name(it.type, 'why'),
      );
    });
    const summary = make('summary', '', `In the drawing (${figure(rows.length)})`);
    fill(this.#drawn, rows.length > 0 && make('details', '', summary, list(rows)));
  }
}

function heading(text: string, id: number): HTMLElement {
  return make('h2', 'title', make('bdi', '', text), make('span', 'count', `#${id}`));
}

function arrow(direction: Group['direction']): HTMLElement {
  const sign = make('span', 'arrow', ARROWS[direction]);
  sign.role = 'img';
  sign.ariaLabel = direction === 'out' ? 'outgoing' : 'incoming';
  return sign;
}

function properties({ properties: all, unlisted }: Details): Child[] {
  const pairs = all.flatMap(([key, { kind, text }]) => [
    make('dt', '', key),
    make('dd', kind, text),
  ]);
  return [
    make('h3', '', 'Properties'),
    all.length > 0 ? make('dl', '', ...pairs) : note('None.'),
    unlisted > 0 && note(`And ${figure(unlisted)} more.`),
  ];
}
