/** The invariant that a problem breaks. These names stay the same from release to release. */
export type Invariant =
  | 'format'
  | 'structure'
  | 'declarations'
  | 'sequences'
  | 'projection log'
  | 'ids'
  | 'labels'
  | 'types'
  | 'ends'
  | 'end labels'
  | 'values'
  | 'unique rules'
  | 'index entries'
  | 'index terms'
  | 'searched properties';

/** One way in which the stored graph is not as kithgraph writes it. */
export interface CheckProblem {
  readonly invariant: Invariant;
  /** What is wrong, where, and how to mend it. */
  readonly message: string;
  /** Present if the fault lies in rows: how many there are, and the lowest of their ids. */
  readonly rows?: {
    readonly of: 'node' | 'relationship';
    readonly count: number;
    readonly ids: readonly number[];
  };
}

/** What `check()` found. */
export interface CheckReport {
  /** Whether there is no problem. */
  readonly ok: boolean;
  readonly problems: readonly CheckProblem[];
}
