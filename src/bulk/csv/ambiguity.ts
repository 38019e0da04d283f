/** Thrown for a value that can be read in two ways. The message follows the quoted value. */
export class Ambiguity extends Error {}
