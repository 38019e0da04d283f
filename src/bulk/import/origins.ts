/** Where a row came from. */
export interface Origin {
  readonly file: string;
  readonly line: number;
  readonly raw?: string | undefined;
}

/** What the loader holds for each row, and gives back with one that breaks a rule. */
export type OriginTag = Origin | number;

/** A tag outlives its chunk, so it is only a number unless the row's text may be asked for. */
export class Origins {
  readonly #files: readonly string[];
  readonly #keepsText: boolean;
  #last = 0;

  constructor(files: readonly string[], keepsText: boolean) {
    this.#files = files;
    this.#keepsText = keepsText;
  }

  tag(file: string, { line, raw }: Omit<Origin, 'file'>): OriginTag {
    if (this.#keepsText) return { file, line, raw };
    if (this.#files[this.#last] !== file) this.#last = this.#files.indexOf(file);
    return line * this.#files.length + this.#last;
  }

  of(tag: OriginTag): Origin {
    if (typeof tag !== 'number') return tag;
    const count = this.#files.length;
    return { file: this.#files[tag % count] ?? '', line: Math.floor(tag / count) };
  }
}
