import type { NodeRow } from '../../src/bulk/loader/loader.js';
import type { NewRelationship } from '../../src/bulk/loader/rows.js';
import { checkName } from '../../src/core/arguments.js';
import { encodeLabels } from '../../src/core/labels.js';
import type { Limits } from '../../src/core/limits.js';
import {
  encodeProperties,
  joinStored,
  type PropertyInput,
} from '../../src/core/values/properties.js';
import { Faults } from '../../src/core/values/value-fault.js';
import { KEY_WITHOUT_VALUE } from './node-key.js';

const MOST_REMEMBERED = 1000;

/** Checks and encodes the rows of a load that are given by label or by type. */
export class UntypedRows {
  readonly #limits: Limits;
  /** The stored form of single labels. */
  readonly #labels = new Map<unknown, string>();
  #lastType: string | undefined;

  constructor(limits: Limits) {
    this.#limits = limits;
  }

  node(given: unknown, values: unknown = {}, key?: readonly string[]): NodeRow<never> {
    const labels = this.#labels.get(given) ?? this.#encodeLabels(given);
    const owner = labels.slice(1, -1) || 'node';
    const stored = this.#encode(owner, values);
    const missing = key?.find((name) => !stored.has(name));
    if (missing !== undefined) {
      const faults = new Faults(owner);
      faults.add(missing, KEY_WITHOUT_VALUE);
      faults.throwIfAny();
    }
    return { labels, properties: joinStored(stored), key };
  }

  relationship(
    startId: number,
    given: unknown,
    endId: number,
    values: unknown,
  ): NewRelationship<never> {
    if (this.#lastType === undefined || given !== this.#lastType) {
      // checkName refuses what is no string.
      this.#lastType = checkName(given as string, 'A type');
    }
    const type = this.#lastType;
    const properties = values === undefined ? '{}' : joinStored(this.#encode(type, values));
    return { type, startId, endId, properties };
  }

  #encode(owner: string, values: unknown): Map<string, string> {
    // The encoder refuses what is no plain object.
    return encodeProperties(owner, values as PropertyInput, this.#limits);
  }

  #encodeLabels(given: unknown): string {
    // checkName refuses what is no string.
    const list = (Array.isArray(given) ? given : [given]) as string[];
    const labels = encodeLabels(Array.from(list, (label) => checkName(label, 'A label')));
    if (list !== given && this.#labels.size < MOST_REMEMBERED) this.#labels.set(given, labels);
    return labels;
  }
}
