/** A text that outlasts a reload, unless the browser forbids storage to sites. */
export class Setting {
  readonly #storage: Storage | undefined;
  readonly #key: string;
  #value: string | null = null;

  constructor(storage: 'localStorage' | 'sessionStorage', key: string) {
    this.#key = `kithgraph ${key}`;
    try {
      this.#storage = window[storage];
      this.#value = this.#storage.getItem(this.#key);
    } catch {
      // It then lasts as long as the page.
    }
  }

  get value(): string | null {
    return this.#value;
  }

  set value(value: string | null) {
    this.#value = value;
    if (value === null) this.#storage?.removeItem(this.#key);
    else this.#storage?.setItem(this.#key, value);
  }
}
