import { NotFoundError } from '../../core/errors.js';
import type { ElementIds, GraphSource, OpenView, Records } from '../../core/graph-source.js';
import { joinTypes, type Ways } from '../../core/ways.js';
import { Budget } from '../budget.js';
import { Progress } from './progress.js';

/** What a search from one node keeps between questions. */
export interface Memory {
  progress: Progress | undefined;
  /** Settles when the questions so far are answered. */
  turn: Promise<unknown>;
}

export interface Subject {
  readonly source: GraphSource;
  readonly startId: number;
  readonly ways: Ways;
  readonly maxDepth: number;
  readonly targetId: number | undefined;
  readonly signal: AbortSignal | undefined;
}

/** One question to a search from one node. It opens a view only if it needs one. */
export class Inquiry {
  readonly progress: Progress;
  readonly budget: Budget;
  readonly #subject: Subject;
  readonly #remembers: boolean;
  #view: OpenView | undefined;

  private constructor(subject: Subject, progress: Progress) {
    this.#subject = subject;
    this.progress = progress;
    this.#remembers = !progress.isNew;
    this.budget = new Budget(subject.source.limits.searchSteps, subject.signal);
  }

  /** Questions take turns. One that misses something remembered starts the search anew. */
  static ask<T>(
    memory: Memory,
    subject: Subject,
    question: (inquiry: Inquiry) => Promise<T>,
  ): Promise<T> {
    const attempt = async (progress: Progress): Promise<T> => {
      const inquiry = new Inquiry(subject, progress);
      try {
        return await question(inquiry);
      } finally {
        await inquiry.#view?.close();
      }
    };
    const answer = memory.turn.then(async () => {
      const progress = (memory.progress ??= new Progress(subject.startId));
      if (progress.isNew) return attempt(progress);
      try {
        return await attempt(progress);
      } catch (error) {
        if (!(error instanceof NotFoundError)) throw error;
      }
      // If it is the target that is missing, this fails too, and the progress is kept.
      const anew = new Progress(subject.startId);
      const result = await attempt(anew);
      if (memory.progress === progress) memory.progress = anew;
      return result;
    });
    memory.turn = answer.catch(() => undefined);
    return answer;
  }

  /** The distance of a node, if it is known and within the depth. */
  depthOf(id: number): number | undefined {
    const depth = this.progress.reached.get(id)?.depth;
    return depth !== undefined && depth <= this.#subject.maxDepth ? depth : undefined;
  }

  /** Searches until the target is known with all its steps, or with no target to the end. */
  async search(): Promise<void> {
    const { progress } = this;
    const { targetId, maxDepth, ways } = this.#subject;
    const isKnown = (): boolean => targetId !== undefined && progress.reached.has(targetId);
    const goesOn = (): boolean =>
      progress.depth < Math.min(maxDepth, isKnown() ? (this.depthOf(targetId!) ?? 0) : Infinity);
    if (goesOn()) {
      const view = await this.#open(progress.waiting());
      while (goesOn()) await progress.advance(view, view.adjacency(ways), this.budget);
    } else if (progress.isNew || (targetId !== undefined && !isKnown())) await this.#open([]);
  }

  /** @returns Whether there was a node to expand. */
  async step(): Promise<boolean> {
    const { progress } = this;
    const isDone = progress.depth >= this.#subject.maxDepth;
    if (isDone && !progress.isNew) return false;
    const view = await this.#open(progress.waiting(1));
    if (!isDone) await progress.advance(view, view.adjacency(this.#subject.ways), this.budget, 1);
    return !isDone;
  }

  async read(ids: ElementIds): Promise<Records> {
    const records = await (this.#view ?? (await this.#open([]))).read(ids);
    const wanted = ids.nodes.length + ids.relationships.length;
    if (this.#remembers && records.nodes.size + records.relationships.size < wanted) {
      throw new NotFoundError('Something that the search had found has been deleted.');
    }
    return records;
  }

  /** Also checks that the start and the target exist. */
  async #open(nodes: readonly number[]): Promise<OpenView> {
    const { source, startId, targetId = startId, ways, signal } = this.#subject;
    const types = joinTypes(ways.out, ways.in);
    return (this.#view = await source.open({
      nodes: [startId, targetId, ...nodes],
      types,
      signal,
    }));
  }
}
