import { button, fill, make, part, type Child } from './dom.js';

/** The line under the drawing, which screen readers also announce. */
export function say(...children: Child[]): void {
  fill(part('p', 'status'), ...children);
}

/**
 * One kind of work, of which only the newest counts: starting it stops the one before. While it
 * runs, and if it fails, it says so in its own place on the page.
 */
export class Task {
  readonly #place: HTMLElement;
  #running: AbortController | undefined;

  constructor(place: HTMLElement) {
    this.#place = place;
  }

  /** `work` must change the page only after calls that took the signal. */
  async run(doing: string, work: (signal: AbortSignal) => Promise<void>): Promise<void> {
    this.stop();
    const { signal } = (this.#running = new AbortController());
    const stop = button('link', () => this.stop(), 'Stop');
    fill(this.#place, make('p', 'busy', make('span', 'spinner'), doing, stop));
    try {
      await work(signal);
      if (!signal.aborted) fill(this.#place);
    } catch (error) {
      if (!signal.aborted) this.#fail(error, () => this.run(doing, work));
    }
  }

  stop(): void {
    this.#running?.abort();
    fill(this.#place);
  }

  #fail(error: unknown, retry: () => unknown): void {
    const message = make('pre', '', error instanceof Error ? error.message : String(error));
    message.role = 'alert';
    const dismiss = button('link', () => this.stop(), 'Dismiss');
    const choices = make('p', 'choices', button('link', retry, 'Try again'), dismiss);
    fill(this.#place, make('div', 'error', message, choices));
  }
}
