import { counted, figure } from '../shell/text/safe-text.js';

/** How far a piece of work has come. */
export interface Reading {
  readonly activity: string;
  readonly rows: number;
  /** From 0 to 1, if the whole is known. */
  readonly fraction: number | undefined;
}

const REDRAW_MS = 100;
const WIDEST_BAR = 24;
const NARROWEST_BAR = 5;
const CLEAR_TO_END = '\x1b[K';

/** One line on standard error, redrawn in place. */
export class ProgressBar {
  #began = performance.now();
  #drawnAt = -Infinity;
  #activity: string | undefined;

  /** A bar, or none where standard error is a pipe, a file or a terminal that cannot redraw. */
  static onTerminal(): ProgressBar | undefined {
    return process.stderr.isTTY && process.env.TERM !== 'dumb' ? new ProgressBar() : undefined;
  }

  /** Leaves the time until now, in which the database started, out of the rate. */
  start(): void {
    this.#began = performance.now();
  }

  show(reading: Reading): void {
    const now = performance.now();
    if (now - this.#drawnAt < REDRAW_MS && reading.activity === this.#activity) return;
    this.#drawnAt = now;
    this.#activity = reading.activity;
    // A line that reached the last column would wrap, and could not be drawn over.
    const width = (process.stderr.columns || 80) - 1;
    const line = progressLine(reading, (now - this.#began) / 1000, width);
    process.stderr.write(`\r${line}${CLEAR_TO_END}`);
  }

  clear(): void {
    if (this.#activity !== undefined) process.stderr.write(`\r${CLEAR_TO_END}`);
    this.#activity = undefined;
  }
}

/** As in `Importing [=====>    ] 52%  120,000 rows  48,000/s  0:03 left`. */
export function progressLine(reading: Reading, seconds: number, width: number): string {
  const { activity, rows, fraction } = reading;
  const facts = rows > 0 ? [counted(rows, 'row'), `${figure(rows / seconds)}/s`] : [];
  if (fraction === undefined) return [activity, ...facts].join('  ').slice(0, width);
  if (fraction > 0) facts.push(`${clock((seconds * (1 - fraction)) / fraction)} left`);
  const figures = [`${Math.floor(fraction * 100)}%`, ...facts].join('  ');
  const room = Math.min(WIDEST_BAR, width - activity.length - figures.length - 4);
  if (room < NARROWEST_BAR) return figures.slice(0, width);
  const bar = `${'='.repeat(Math.floor(fraction * room))}>`.slice(0, room).padEnd(room);
  return `${activity} [${bar}] ${figures}`;
}

function clock(seconds: number): string {
  const whole = Math.ceil(seconds);
  const two = (number: number): string => String(Math.floor(number) % 60).padStart(2, '0');
  const hours = Math.floor(whole / 3600);
  return `${hours > 0 ? `${hours}:${two(whole / 60)}` : Math.floor(whole / 60)}:${two(whole)}`;
}
