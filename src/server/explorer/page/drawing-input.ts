import { onPress, part } from './dom.js';
import type { Drawing } from './drawing.js';
import type { Expansion } from './expansion.js';
import type { Point } from './layout.js';
import type { PathPanel } from './path-panel.js';
import { say } from './task.js';

const ZOOM = 1.3;

/** Lets the mouse and the keyboard do the same things in the drawing. */
export function watchDrawingInput(drawing: Drawing, expansion: Expansion, path: PathPanel): void {
  const canvas = part('div', 'drawing');
  drawing.onClick((item, { shiftKey, detail: clicks }) => {
    canvas.focus({ preventScroll: true });
    drawing.select(item);
    if (item?.of !== 'node') return;
    if (shiftKey) path.pick(item.id);
    else void (clicks > 1 ? expansion.more(item.id) : expansion.once(item.id));
  });
  const keys = keysOf(drawing, expansion, path);
  canvas.addEventListener('keydown', (event) => {
    const act = keys[event.key.length === 1 ? event.key.toLowerCase() : event.key];
    if (act === undefined || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    act();
  });
  onPress('zoom-in', () => drawing.camera.zoomBy(ZOOM));
  onPress('zoom-out', () => drawing.camera.zoomBy(1 / ZOOM));
  onPress('fit', () => drawing.camera.fit());
  onPress('arrange', () => drawing.arrange());
  onPress('clear', () => {
    drawing.show({ nodes: [], relationships: [] });
    say();
  });
}

function keysOf(
  drawing: Drawing,
  expansion: Expansion,
  path: PathPanel,
): Record<string, () => unknown> {
  const current = (): number | undefined =>
    drawing.current?.of === 'node' ? drawing.current.id : undefined;
  const goTo = (id: number | undefined): void => {
    const node = drawing.nodes.get(id ?? NaN);
    if (node === undefined) return;
    drawing.select({ of: 'node', id: node.id });
    drawing.reveal({ of: 'node', id: node.id });
    say([node.caption, ...node.labels].join(', '));
  };
  const step = (by: number) => (): void => {
    const ids = [...drawing.nodes.keys()];
    const at = ids.indexOf(current() ?? NaN);
    goTo(ids.at(at < 0 ? 0 : (at + by) % ids.length));
  };
  const move = (x: number, y: number) => (): void => {
    const places = drawing.positions();
    const from = places.get(current() ?? NaN);
    if (from === undefined) step(1)();
    else goTo(nearest(places, from, { x, y }));
  };
  const withNode = (act: (id: number) => unknown) => (): unknown => {
    const id = current();
    return id === undefined ? step(1)() : act(id);
  };
  const hide = (): unknown => drawing.current && drawing.hide(drawing.current);
  return {
    ArrowLeft: move(-1, 0),
    ArrowRight: move(1, 0),
    ArrowUp: move(0, -1),
    ArrowDown: move(0, 1),
    j: step(1),
    k: step(-1),
    Enter: withNode((id) => expansion.more(id)),
    p: withNode((id) => path.pick(id)),
    Delete: hide,
    Backspace: hide,
    Escape: () => drawing.select(undefined),
    '+': () => drawing.camera.zoomBy(ZOOM),
    '=': () => drawing.camera.zoomBy(ZOOM),
    '-': () => drawing.camera.zoomBy(1 / ZOOM),
    0: () => drawing.camera.fit(),
  };
}

/** The closest node that lies that way, where a step aside counts double. */
function nearest(places: ReadonlyMap<number, Point>, from: Point, way: Point): number | undefined {
  let best: { id: number; distance: number } | undefined;
  for (const [id, { x, y }] of places) {
    const ahead = (x - from.x) * way.x + (y - from.y) * way.y;
    const aside = Math.abs((x - from.x) * way.y - (y - from.y) * way.x);
    const distance = ahead + 2 * aside;
    if (ahead > 0 && distance < (best?.distance ?? Infinity)) best = { id, distance };
  }
  return best?.id;
}
