import { deepStrictEqual } from 'node:assert';

/** One way to do the work. It gives an answer that every other way must give too. */
export interface Contender<Input> {
  readonly name: string;
  run(input: Input): unknown;
  /** Reduces the result to the answer, off the clock. */
  answer?(result: never): unknown;
}

export interface Timing {
  readonly median: number;
  readonly p99: number;
}

export interface Race<Input> {
  readonly title: string;
  readonly inputs: readonly Input[];
  readonly contenders: readonly Contender<Input>[];
  /** How many inputs are first run untimed, with their answers compared. */
  readonly warmUp: number;
  /** Draws other inputs, which each contender first runs for the same while. */
  readonly practice?: () => Input;
  /** How many inputs a contender runs in one turn. */
  readonly turn?: number;
}

const PRACTICE_MS = 5000;

/**
 * Compares answers, then times each contender on each input. They take turns in a rotating order,
 * so that a slow moment of the machine, or a page that one brought into cache, favours none.
 */
export async function race<Input>(spec: Race<Input>): Promise<(name: string) => Timing> {
  const { title, inputs, contenders, warmUp, practice, turn = 1 } = spec;
  for (const input of inputs.slice(0, warmUp)) {
    const answers = [];
    for (const { name, run, answer = (result: unknown) => result } of contenders) {
      answers.push(answer((await run(input)) as never));
      deepStrictEqual(answers.at(-1), answers[0], `${title}: ${name} gives another answer`);
    }
  }
  for (const { run } of practice ? contenders : []) {
    const until = performance.now() + PRACTICE_MS;
    while (performance.now() < until) await run(practice!());
  }
  const samples = new Map(contenders.map(({ name }) => [name, [] as number[]]));
  for (let round = 0, first = warmUp; first < inputs.length; round++, first += turn) {
    for (let place = 0; place < contenders.length; place++) {
      const { name, run } = contenders[(round + place) % contenders.length]!;
      for (const input of inputs.slice(first, first + turn)) {
        const began = performance.now();
        await run(input);
        samples.get(name)!.push(performance.now() - began);
      }
    }
  }
  const timing = (name: string) => summarize(samples.get(name)!);
  console.log(`\n${title} (${inputs.length - warmUp} runs)`);
  const ours = timing(contenders[0]!.name).median;
  for (const { name } of contenders) {
    const { median, p99 } = timing(name);
    const cells = [`${format(median)} ms`, `p99 ${format(p99)}`, `${(median / ours).toFixed(2)}x`];
    console.log(`  ${name.padEnd(34)}${cells.map((cell) => cell.padStart(14)).join('')}`);
  }
  return timing;
}

export function summarize(samples: readonly number[]): Timing {
  const sorted = samples.toSorted((a, b) => a - b);
  const at = (share: number) => sorted[Math.floor(sorted.length * share)]!;
  return { median: at(0.5), p99: at(0.99) };
}

/** Prints a figure beside its target, and whether it holds. */
export function target(what: string, figure: number, bound: 'at most' | 'at least', limit: number) {
  const holds = bound === 'at most' ? figure <= limit : figure >= limit;
  console.log(`  ${holds ? 'met' : 'MISSED'}: ${what} is ${format(figure)}, ${bound} ${limit}`);
}

export function format(value: number): string {
  return Math.abs(value) >= 100 ? value.toFixed(0) : value.toPrecision(3);
}

/** Numbers from 0 up to 1, the same for the same seed (mulberry32). */
export function seeded(seed: number): () => number {
  return () => {
    let mixed = (seed = (seed + 0x6d2b79f5) | 0);
    mixed = Math.imul(mixed ^ (mixed >>> 15), mixed | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
}
