import type { Scope } from '../expressions/scope.js';
import type { Expression, SortItem } from '../syntax/tree.js';
import type { Needs } from './needs.js';
import type { PatternGraph } from './pattern-graph.js';

/** What one statement is asked for. */
export interface Request {
  readonly graph: PatternGraph;
  /** OPTIONAL MATCH clauses that follow, of which SQL decides every condition. */
  readonly optionals: readonly PatternGraph[];
  /** The variables of the input rows. */
  readonly before: Scope;
  /** Those and the new ones, with the names of the counts. */
  readonly after: Scope;
  readonly needs: Needs;
  /** Whether it only matters which input rows have a match. */
  readonly first?: boolean | undefined;
  /** Given if matches that agree in all that is needed are to be merged, with these counts. */
  readonly counts?: readonly Tally[] | undefined;
  /** Given if SQL is to do all of a projection's merging, sorting and slicing. */
  readonly page?: Page | undefined;
}

/** A count that SQL gives as a hidden variable. */
export interface Tally {
  readonly name: string;
  /** Left out, it counts the matches. */
  readonly argument: Expression | undefined;
  readonly distinct: boolean;
}

export interface Page {
  /** In terms of the pattern's variables and the counts. */
  readonly orderBy: readonly SortItem[];
  readonly skip: Expression | undefined;
  readonly limit: Expression | undefined;
  /** What it does, for EXPLAIN. */
  readonly description: string;
}
