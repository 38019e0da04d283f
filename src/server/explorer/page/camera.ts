import type { Collection, Core } from 'cytoscape';

const MARGIN = 40;
/** A small drawing is not blown up past this. */
const CLOSEST_FIT = 1.15;

export function motionMs(): number {
  return matchMedia('(prefers-reduced-motion: reduce)').matches ? 0 : 280;
}

/** Pans and zooms, and no more than it must. */
export class Camera {
  readonly #cy: Core;

  constructor(cy: Core) {
    this.#cy = cy;
  }

  fit(ms = motionMs()): void {
    const cy = this.#cy.resize();
    if (cy.nodes().empty()) return;
    const box = cy.nodes().boundingBox();
    const zoom = this.#zoomFor(box, CLOSEST_FIT);
    const x = (cy.width() - zoom * (box.x1 + box.x2)) / 2;
    this.#move(zoom, { x, y: (cy.height() - zoom * (box.y1 + box.y2)) / 2 }, ms);
  }

  /** Does nothing if they are all in sight. */
  reveal(elements: Collection): void {
    const cy = this.#cy.resize();
    const [wanted, all, sight] = [elements.boundingBox(), cy.nodes().boundingBox(), cy.extent()];
    const across = wanted.x1 >= sight.x1 && wanted.x2 <= sight.x2;
    if (across && wanted.y1 >= sight.y1 && wanted.y2 <= sight.y2) return;
    // A short step back is better than pushing the rest out of sight.
    const box = this.#zoomFor(all, Infinity) > 0.7 * cy.zoom() ? all : wanted;
    const zoom = this.#zoomFor(box, cy.zoom());
    const pan = this.#panAt(zoom);
    const within = (now: number, low: number, high: number, size: number): number =>
      Math.min(Math.max(now, MARGIN - zoom * low), size - MARGIN - zoom * high);
    const x = within(pan.x, box.x1, box.x2, cy.width());
    this.#move(zoom, { x, y: within(pan.y, box.y1, box.y2, cy.height()) }, motionMs());
  }

  zoomBy(factor: number): void {
    const cy = this.#cy.stop(true, true);
    const zoom = Math.min(cy.maxZoom(), Math.max(cy.minZoom(), cy.zoom() * factor));
    this.#move(zoom, this.#panAt(zoom), motionMs() / 2);
  }

  #zoomFor({ w, h }: { w: number; h: number }, most: number): number {
    const cy = this.#cy;
    const fitting = Math.min((cy.width() - 2 * MARGIN) / w, (cy.height() - 2 * MARGIN) / h);
    return Math.max(cy.minZoom(), Math.min(most, fitting));
  }

  /** The pan that keeps the middle of the view in place at another zoom. */
  #panAt(zoom: number): { x: number; y: number } {
    const { x1, x2, y1, y2, w, h } = this.#cy.extent();
    const now = this.#cy.zoom();
    return { x: (now * w - zoom * (x1 + x2)) / 2, y: (now * h - zoom * (y1 + y2)) / 2 };
  }

  #move(zoom: number, pan: { x: number; y: number }, duration: number): void {
    this.#cy.stop(true);
    if (duration === 0) this.#cy.viewport({ zoom, pan });
    else this.#cy.animate({ zoom, pan }, { duration, easing: 'ease-out' });
  }
}
