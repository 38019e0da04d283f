import { cancelled, throwIfCancelled } from '../core/arguments.js';

interface Listeners {
  readonly waiting: Set<() => void>;
  readonly tell: () => void;
}

const bySignal = new WeakMap<AbortSignal, Listeners>();

/**
 * Calls `listener` when the signal aborts, until the returned function is called. A signal gets
 * one listener of ours however many calls share it, since Node warns of a leak past ten.
 */
export function onAbort(signal: AbortSignal, listener: () => void): () => void {
  const { waiting, tell } = bySignal.get(signal) ?? newListeners(signal);
  if (waiting.size === 0) signal.addEventListener('abort', tell);
  waiting.add(listener);
  return () => {
    waiting.delete(listener);
    // Node keeps a timeout or a combined signal alive for as long as it has a listener.
    if (waiting.size === 0) signal.removeEventListener('abort', tell);
  };
}

function newListeners(signal: AbortSignal): Listeners {
  const waiting = new Set<() => void>();
  const listeners = { waiting, tell: () => waiting.forEach((it) => it()) };
  bySignal.set(signal, listeners);
  return listeners;
}

export function eitherSignal(
  first: AbortSignal | undefined,
  second: AbortSignal | undefined,
): AbortSignal | undefined {
  return first && second && first !== second ? AbortSignal.any([first, second]) : (first ?? second);
}

/** Waits for work that others may share, and stops only the waiting if the signal aborts. */
export function unlessAborted(work: Promise<void>, signal: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    const stopListening = onAbort(signal, () => reject(cancelled(signal)));
    void work.finally(stopListening).then(resolve, reject);
    throwIfCancelled(signal);
  });
}
