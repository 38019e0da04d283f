import { make } from './dom.js';

/** Middle tones, which stand out from both backgrounds. */
const PALETTE = [
  '#4c8dda',
  '#e08a3c',
  '#3fa584',
  '#a678d6',
  '#dc6a8b',
  '#b5a032',
  '#39a9c0',
  '#a8795a',
  '#7aa843',
  '#7480c9',
];
const NO_LABEL = '#8b939e';

/** In the order first met, which is the commonest first. A label never changes its colour. */
const places = new Map<string, number>();

function placeOf(label: string): number {
  const place = places.get(label) ?? places.size;
  places.set(label, place);
  return place;
}

export function colourOf(label: string | undefined): string {
  return label === undefined ? NO_LABEL : (PALETTE[placeOf(label) % PALETTE.length] ?? NO_LABEL);
}

/** The rarest of a node's labels, which says the most about it. */
export function tellingLabel(labels: readonly string[]): string | undefined {
  return labels.toSorted((a, b) => placeOf(a) - placeOf(b)).at(-1);
}

export function swatch(label: string | undefined): HTMLElement {
  const dot = make('span', 'swatch');
  dot.style.background = colourOf(label);
  return dot;
}
