/** Numbers the types, or the sets of labels, that a projection has met. */
export class Names {
  readonly list: string[] = [];
  readonly #codes = new Map<string, number>();

  codeOf(name: string): number {
    let code = this.#codes.get(name);
    if (code === undefined) this.#codes.set(name, (code = this.list.push(name) - 1));
    return code;
  }

  /** The codes by name, as a JSON object. */
  toString(): string {
    return JSON.stringify(Object.fromEntries(this.#codes));
  }
}
