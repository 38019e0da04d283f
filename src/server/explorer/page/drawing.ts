import cytoscape, { type Collection, type Core, type EventObject } from 'cytoscape';
import { MOST_DRAWN, type DrawnNode, type DrawnRelationship, type Subgraph } from '../wire.js';
import { Camera, motionMs } from './camera.js';
import { colourOf, tellingLabel } from './colours.js';
import { drawingStyle } from './drawing-style.js';
import { place, type Place, type Point } from './layout.js';

/** A node or a relationship of the graph. */
export interface Item {
  readonly of: 'node' | 'relationship';
  readonly id: number;
}

/** With more relationships than this, their types would hide the nodes' captions. */
const MOST_NAMED = 20;

const keyOf = ({ of, id }: Item): string => `${of}-${id}`;
const nodeKey = (id: number): string => keyOf({ of: 'node', id });

/** What is drawn, and where. Its events are `change` for that, and `select` for `current`. */
export class Drawing extends EventTarget {
  readonly nodes = new Map<number, DrawnNode>();
  readonly relationships = new Map<number, DrawnRelationship>();
  readonly camera: Camera;
  current: Item | undefined;
  readonly #cy: Core;

  constructor(container: HTMLElement) {
    super();
    const cy = cytoscape({
      container,
      minZoom: 0.1,
      maxZoom: 3,
      autounselectify: true,
      boxSelectionEnabled: false,
    });
    cy.on(
      'mouseover mouseout',
      'node, edge',
      ({ target, type }: { target: Collection; type: string }) => {
        target.toggleClass('hover', type === 'mouseover');
        container.classList.toggle('pointing', type === 'mouseover');
      },
    );
    this.#cy = cy;
    this.camera = new Camera(cy);
  }

  restyle(): void {
    this.#cy.style(drawingStyle());
  }

  /** The item is undefined for a click on the background. */
  onClick(act: (item: Item | undefined, event: MouseEvent) => void): void {
    this.#cy.on('tap', ({ target, originalEvent }: EventObject) => {
      // Only the background's data has no item.
      act((target as Collection).data('item') as Item | undefined, originalEvent);
    });
  }

  /** Takes the place of all that was drawn. */
  show(subgraph: Subgraph): void {
    this.#remove(this.#cy.elements());
    this.#insert(subgraph);
    this.camera.fit(0);
    this.#changed();
  }

  /** Adds to what is drawn, which stays where it is. New nodes come out of the node `from`. */
  add(subgraph: Subgraph, from?: number): void {
    if (this.nodes.size === 0) return this.show(subgraph);
    const fresh = <T extends { id: number }>(all: readonly T[], drawn: Map<number, T>): number =>
      drawn.size + all.filter(({ id }) => !drawn.has(id)).length;
    if (
      fresh(subgraph.nodes, this.nodes) > MOST_DRAWN.nodes ||
      fresh(subgraph.relationships, this.relationships) > MOST_DRAWN.relationships
    ) {
      throw new Error('The drawing is full. Hide some nodes, or clear it.');
    }
    const places = this.#insert(subgraph);
    this.camera.reveal(this.#nodesOf(subgraph.nodes.map(({ id }) => id)));
    const origin = from === undefined ? undefined : this.positions().get(from);
    const duration = motionMs();
    for (const [id, { x, y }] of origin && duration > 0 ? places : []) {
      const node = this.#cy.$id(nodeKey(id)).position({ x: 0, y: 0, ...origin });
      node.animate({ position: { x, y } }, { duration, easing: 'ease-out' });
    }
    this.#changed();
  }

  /** Takes it out of the drawing, a node with its relationships. */
  hide(item: Item): void {
    this.#remove(this.#cy.$id(keyOf(item)));
    this.#changed();
  }

  /** Lays everything out anew. */
  arrange(): void {
    this.#cy.nodes().stop(true, true);
    const places = place([...this.nodes.keys()], new Map(), [...this.relationships.values()]);
    this.#put(places);
    this.camera.fit(0);
  }

  select(item: Item | undefined): void {
    this.current = item;
    this.#markCurrent();
    this.dispatchEvent(new Event('select'));
  }

  reveal(item: Item): void {
    const element = this.#cy.$id(keyOf(item));
    if (element.nonempty()) this.camera.reveal(element);
  }

  /** Marks the picked ends, and dims all but the path between them if there is one. */
  highlight(ends: readonly number[], path?: Subgraph): void {
    const all = this.#cy.elements().removeClass('end path aside');
    this.#nodesOf(ends).addClass('end');
    if (path === undefined) return;
    const on = this.#nodesOf(path.nodes.map(({ id }) => id));
    for (const { id } of path.relationships)
      on.merge(this.#cy.$id(keyOf({ of: 'relationship', id })));
    all.difference(on.addClass('path')).addClass('aside');
  }

  positions(): Map<number, Point> {
    const at = (id: number): Point => ({ ...this.#cy.$id(nodeKey(id)).position() });
    return new Map(Array.from(this.nodes.keys(), (id) => [id, at(id)]));
  }

  relationshipsOf(id: number): DrawnRelationship[] {
    return [...this.relationships.values()].filter((it) => it.startId === id || it.endId === id);
  }

  #nodesOf(ids: readonly number[]): Collection {
    return ids.reduce((all, id) => all.merge(this.#cy.$id(nodeKey(id))), this.#cy.collection());
  }

  /** Gives the places of the nodes that are new. */
  #insert(subgraph: Subgraph): Map<number, Place> {
    this.#cy.nodes().stop(true, true);
    const fixed = this.positions();
    const relationships = subgraph.relationships.filter(({ id }) => !this.relationships.has(id));
    for (const node of subgraph.nodes) this.nodes.set(node.id, node);
    for (const it of relationships) this.relationships.set(it.id, it);
    const fresh = [...this.nodes.keys()].filter((id) => !fixed.has(id));
    const places = place(fresh, fixed, [...this.relationships.values()]);
    this.#cy.batch(() => {
      for (const { id, labels, caption } of subgraph.nodes) {
        const look = {
          caption: caption.replace(/\s+/g, ' '),
          colour: colourOf(tellingLabel(labels)),
        };
        const drawn = this.#cy.$id(nodeKey(id));
        const data = { id: nodeKey(id), item: { of: 'node', id }, ...look };
        if (drawn.nonempty()) drawn.data(look);
        else this.#cy.add({ data });
      }
      this.#put(places);
      for (const { id, type, startId, endId } of relationships) {
        const item: Item = { of: 'relationship', id };
        const ends = { source: nodeKey(startId), target: nodeKey(endId) };
        this.#cy.add({ data: { id: keyOf(item), item, type, ...ends } });
      }
    });
    return places;
  }

  #put(places: ReadonlyMap<number, Place>): void {
    for (const [id, { x, y, captionAbove }] of places) {
      this.#cy.$id(nodeKey(id)).position({ x, y }).toggleClass('above', captionAbove);
    }
  }

  #remove(elements: Collection): void {
    for (const element of elements.remove()) {
      // Every element was given one when it was added.
      const { of, id } = element.data('item') as Item;
      (of === 'node' ? this.nodes : this.relationships).delete(id);
    }
    if (this.current && this.#cy.$id(keyOf(this.current)).empty()) this.select(undefined);
  }

  #markCurrent(): void {
    const cy = this.#cy;
    const current = this.current ? cy.$id(keyOf(this.current)) : cy.collection();
    const near = current.connectedEdges();
    cy.batch(() => {
      cy.elements().removeClass('current near named');
      current.addClass('current');
      near.addClass('near');
      [cy.edges(), near].find((edges) => edges.length <= MOST_NAMED)?.addClass('named');
    });
  }

  #changed(): void {
    this.#markCurrent();
    this.dispatchEvent(new Event('change'));
  }
}
