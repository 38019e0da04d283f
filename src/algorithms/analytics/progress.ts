import { AsyncResource } from 'node:async_hooks';
import { throwIfCancelled } from '../../core/arguments.js';
import type { AnalyticsProgress, PartOptions } from './options.js';

const LEAST_NEWS = 0.01;

/** Tells the caller how far a call has come, and notices if the caller then stops it. */
export class Progress {
  readonly #listener: PartOptions['onProgress'];
  readonly #signal: AbortSignal | undefined;
  #phase: AnalyticsProgress['phase'] = 'read';
  #done = 0;
  #told = 0;

  constructor({ onProgress, signal }: PartOptions) {
    // In the caller's context, so that its own calls do not join the transaction that writes back.
    this.#listener = onProgress && AsyncResource.bind(onProgress);
    this.#signal = signal;
  }

  begin(phase: AnalyticsProgress['phase']): void {
    throwIfCancelled(this.#signal);
    this.#phase = phase;
    this.#tell((this.#done = 0));
  }

  /** @param share The fraction of the phase that was just done. */
  advance(share: number): void {
    const done = (this.#done += share);
    if (done >= this.#told + LEAST_NEWS && done < 1) this.#tell(done);
  }

  end(): void {
    this.#tell(1);
  }

  #tell(fraction: number): void {
    this.#told = fraction;
    this.#listener?.({ phase: this.#phase, fraction });
    throwIfCancelled(this.#signal);
  }
}
