import { LimitError, ValidationError, type ValidationIssue } from '../errors.js';

/** Thrown by the encoders, which know what is wrong with a value but not whose it is. */
export class ValueFault extends Error {
  /**
   * @param message Finishes a sentence that starts with the property's name.
   * @param pastLimit Whether the value is only too large.
   */
  constructor(
    message: string,
    readonly pastLimit = false,
  ) {
    super(message);
  }
}

/** Gathers the faults of one set of values, to report them all at once. */
export class Faults {
  readonly #owner: string;
  readonly #row: number | undefined;
  #issues: ValidationIssue[] | undefined;
  #properties: Set<string> | undefined;

  /**
   * @param owner What the properties belong to, as a message names it.
   * @param row The values' place in a batch.
   */
  constructor(owner: string, row?: number) {
    this.#owner = owner;
    this.#row = row;
  }

  has(property: string): boolean {
    return this.#properties?.has(property) ?? false;
  }

  /** Notes a fault. The message finishes a sentence that starts with the property's name. */
  add(property: string, fault: string): void {
    this.addIssue({ property, message: `${printable(property)} ${fault}` });
  }

  addIssue(issue: ValidationIssue): void {
    (this.#issues ??= []).push(issue);
    (this.#properties ??= new Set()).add(issue.property);
  }

  /** Notes an encoder's fault. A passed limit, or any other error, is thrown at once. */
  addCaught(property: string, error: unknown): void {
    if (!(error instanceof ValueFault)) throw error;
    if (error.pastLimit) {
      throw new LimitError(`${this.#where}${this.#owner}.${printable(property)} ${error.message}.`);
    }
    this.add(property, error.message);
  }

  throwIfAny(code: 'INVALID_VALUE' | 'INVALID_FILTER' = 'INVALID_VALUE'): void {
    const issues = this.#issues;
    if (issues === undefined) return;
    const told = issues.slice(0, MOST_TOLD).map(({ property, message }) => {
      const name = printable(property);
      return `${this.#owner}.${message.startsWith(`${name} `) ? message : `${name}: ${message}`}.`;
    });
    if (issues.length > MOST_TOLD) told.push(`And ${issues.length - MOST_TOLD} more.`);
    throw new ValidationError(code, this.#where + told.join(' '), { issues });
  }

  get #where(): string {
    return this.#row === undefined ? '' : `In the row at index ${this.#row}: `;
  }
}

const MOST_TOLD = 20;

function printable(property: string): string {
  return property.slice(0, 100).replace(/\p{C}/gu, '\uFFFD');
}
