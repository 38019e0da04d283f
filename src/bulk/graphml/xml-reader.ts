import { SaxesParser, type SaxesTagNS } from 'saxes';
import { badFile, pastLimit, type Place } from '../import/faults.js';
import { longestRow, tooLong } from '../import/row-fault.js';
import type { ReadContext } from '../import/rows.js';

export type Tag = SaxesTagNS;

export interface XmlHandler {
  open(tag: Tag, line: number): void;
  text(text: string): void;
  close(): void;
}

/** An XML parser that expands no entity, fetches nothing, and holds a bounded part of the text. */
export class XmlReader {
  readonly #parser = new SaxesParser({ xmlns: true });
  readonly #context: ReadContext;
  /** Where the piece began that is still being held. */
  #held = { position: 0, line: 1 };
  #read = 0;
  #tagLine = 1;
  /** Blank lines before the XML declaration, which the parser would refuse. */
  #leadingLines = 0;

  constructor(context: ReadContext, handler: XmlHandler) {
    this.#context = context;
    const parser = this.#parser;
    parser.on('opentagstart', () => {
      // The parser is one character past the name, and that may be a line break.
      this.#tagLine = this.#line - (parser.column === 0 ? 1 : 0);
    });
    parser.on('opentag', (tag) => handler.open(tag, this.#tagLine));
    parser.on('text', (text) => handler.text(text));
    parser.on('cdata', (text) => handler.text(text));
    parser.on('closetag', () => handler.close());
    parser.on('doctype', (doctype) => {
      if (!/<!(ENTITY|ATTLIST)/.test(doctype)) return;
      const fault = 'The DOCTYPE declares entities or attributes, which are never expanded';
      throw badFile(this.#place, `${fault}. Write them out, and remove the DOCTYPE.`);
    });
    parser.on('error', (cause) => {
      const fault = `The XML is not well formed at character ${parser.column} of the line`;
      throw badFile(this.#place, `${fault}: ${cause.message.replace(/^[\d:]+ |\.$/g, '')}.`, cause);
    });
  }

  /** Says that nothing read so far is held any more. */
  release(): void {
    this.#held = { position: this.#parser.position, line: this.#line };
  }

  write(chunk: string): void {
    const text = this.#read === 0 ? chunk.trimStart() : chunk;
    this.#leadingLines += chunk.slice(0, chunk.length - text.length).split(/\r\n?|\n/).length - 1;
    this.#read += text.length;
    this.#parser.write(text);
    const { file, limits } = this.#context;
    if (this.#read - this.#held.position > longestRow(limits)) {
      throw pastLimit({ file, line: this.#held.line }, tooLong('An element', limits));
    }
  }

  end(): void {
    this.#parser.close();
  }

  get #line(): number {
    return this.#parser.line + this.#leadingLines;
  }

  get #place(): Place {
    return { file: this.#context.file, line: this.#line };
  }
}
