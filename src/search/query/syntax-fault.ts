import { quote } from '../../core/describe.js';
import { SearchSyntaxError } from '../../core/errors.js';

const SHOWN = 20;

/** Thrown by the parts of the parser, which know the place but not the whole text. */
export class SyntaxFault extends Error {
  constructor(
    readonly position: number,
    readonly expected: string,
  ) {
    super(expected);
  }

  in(text: string): SearchSyntaxError {
    const { position, expected } = this;
    const found =
      position < text.length ? quote(text.slice(position, position + SHOWN)) : 'the end';
    const message =
      `The search has a syntax error at position ${position}: expected ${expected}, but found ` +
      `${found}. To search for text as it is, pass it through escapeQuery().`;
    return new SearchSyntaxError(message, { position, expected });
  }
}
