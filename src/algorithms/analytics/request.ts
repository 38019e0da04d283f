import {
  checkChoice,
  checkCount,
  checkFunction,
  checkList,
  checkName,
  checkOptions,
  invalidArgument,
} from '../../core/arguments.js';
import { show } from '../../core/describe.js';
import { DIRECTIONS, type Direction } from '../../core/direction.js';
import { NotFoundError } from '../../core/errors.js';
import type { Part, WholeGraph } from '../../core/graph-source.js';
import { ANY_LABELS } from '../../core/labels.js';
import { idOf, type Reference } from '../../core/reference.js';
import type { SeededOptions } from './options.js';
import { Progress } from './progress.js';
import { Random } from './random.js';
import { describeWeights, isWeight, type Weighting } from './weights.js';

export const PART = ['types', 'labels', 'onProgress', 'signal'];
export const COMMON = [...PART, 'write'];
export const DIRECTED = [...COMMON, 'direction'];
export const WEIGHTED = [...DIRECTED, 'weight', 'defaultWeight'];

/** What sets one method's options apart. */
export interface Rules {
  readonly known: readonly string[];
  /** The directions that it takes, the default first. */
  readonly directions?: readonly Direction[];
  readonly allowsZero?: boolean;
}

/** The checked options that analyses share, and the means to check the others. */
export class Request {
  readonly call: string;
  readonly part: Part;
  readonly direction: Direction;
  readonly weighting: Weighting | undefined;
  readonly write: string | undefined;
  readonly progress: Progress;

  constructor(call: string, options: SeededOptions, rules: Rules) {
    const { known, directions = DIRECTIONS, allowsZero = true } = rules;
    checkOptions(options, known, call);
    const { types = [], labels = [], direction = directions[0], write, onProgress } = options;
    this.call = call;
    this.direction = checkChoice(direction, directions, this.#name('direction'));
    this.weighting = this.#weighting(options, allowsZero);
    this.write = write === undefined ? write : checkName(write, this.#name('write'));
    const [typeList, labelList] = [this.#names(types, 'types'), this.#names(labels, 'labels')];
    this.part = {
      types: typeList.length === 0 ? 'all' : typeList,
      labels: labelList.length === 0 ? ANY_LABELS : labelList.map((label) => [label]),
      cost: this.weighting?.key,
      signal: options.signal,
    };
    if (onProgress !== undefined) checkFunction(onProgress, this.#name('onProgress'));
    this.progress = new Progress(options);
  }

  count(value: unknown, option: string, least = 0): number {
    return checkCount(value, this.#name(option), least);
  }

  fraction(value: unknown, option: string): number {
    if (typeof value === 'number' && value >= 0 && value <= 1) return value;
    throw this.#wrong(option, 'a number from 0 to 1', value);
  }

  random(seed = Math.floor(Math.random() * Number.MAX_SAFE_INTEGER)): Random {
    if (Number.isSafeInteger(seed)) return new Random(seed);
    throw this.#wrong('seed', 'a safe integer', seed);
  }

  /** @param owner The identity of the graph that the nodes must belong to. */
  ids(nodes: readonly Reference[], option: string, owner: object): number[] {
    return checkList(nodes, this.#name(option)).map((it) => idOf(it, 'node', owner, this.call));
  }

  /** The index of a node that the caller named. */
  locate(graph: WholeGraph, id: number): number {
    const node = graph.indexOf(id);
    if (node !== -1) return node;
    const among = this.part.labels === ANY_LABELS ? '' : ` that has a label given to ${this.call}`;
    throw new NotFoundError(`There is no node with the id ${id}${among}.`);
  }

  #weighting({ weight, defaultWeight }: SeededOptions, allowsZero: boolean): Weighting | undefined {
    if (weight === undefined) {
      if (defaultWeight === undefined) return undefined;
      throw invalidArgument(`${this.#name('defaultWeight')} needs weight, the property's name.`);
    }
    const isSound = typeof defaultWeight === 'number' && isWeight(defaultWeight, allowsZero);
    if (defaultWeight !== undefined && !isSound) {
      throw this.#wrong('defaultWeight', describeWeights(allowsZero), defaultWeight);
    }
    return { key: checkName(weight, this.#name('weight')), fallback: defaultWeight, allowsZero };
  }

  #names(list: readonly string[], option: string): string[] {
    const each = `Each of the ${option} of ${this.call}`;
    return [...new Set(checkList(list, this.#name(option)).map((it) => checkName(it, each)))];
  }

  #name(option: string): string {
    return `The option ${option} of ${this.call}`;
  }

  #wrong(option: string, expected: string, value: unknown): Error {
    return invalidArgument(`${this.#name(option)} must be ${expected}, not ${show(value)}.`);
  }
}
