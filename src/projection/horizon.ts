/** The transactions whose work a Postgres snapshot sees: those below `xmax` and not `running`. */
export interface Horizon {
  readonly xmax: number;
  readonly running: readonly number[];
}

/** Reads the text of a `pg_snapshot`, as in `10:20:10,14,15`. */
export function readHorizon(text: string): Horizon {
  const [, xmax, running] = text.split(':');
  return { xmax: Number(xmax), running: running ? running.split(',').map(Number) : [] };
}

/** Whether `later` sees all that `earlier` does. Of two on one server, one always does. */
export function seesAllOf(later: Horizon, earlier: Horizon): boolean {
  const unseen = new Set(earlier.running);
  return (
    later.xmax >= earlier.xmax &&
    later.running.every((xid) => xid >= earlier.xmax || unseen.has(xid))
  );
}
