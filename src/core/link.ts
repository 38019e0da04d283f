import type { Direction } from './direction.js';
import type { LabelTest } from './labels.js';

/** Which relationships lead on from a node. */
export interface Link {
  readonly direction: Direction;
  /** None means any. */
  readonly types: readonly string[];
  /** What the node at the far end must be. */
  readonly labels: LabelTest;
}
