import { show } from './describe.js';
import { ValueFault } from './values/value-fault.js';

const LANGUAGES = [
  'danish',
  'dutch',
  'english',
  'finnish',
  'french',
  'german',
  'hungarian',
  'italian',
  'norwegian',
  'portuguese',
  'romanian',
  'russian',
  'spanish',
  'swedish',
  'turkish',
] as const;

const ANALYZERS = ['whitespace', 'standard', ...LANGUAGES] as const;

/**
 * How full text becomes words. `whitespace` splits at spaces alone. `standard` also drops
 * punctuation and accents. A language does that too, and matches words by their stems.
 */
export type AnalyzerName = (typeof ANALYZERS)[number];

/** How values become the terms that a query matches. */
export interface AnalysisSettings {
  /** `exact`, the default, has each value as one term. `fulltext` has its words. */
  readonly type?: 'exact' | 'fulltext' | undefined;
  /** Whether queries ignore case. By default they do for `fulltext`, and not for `exact`. */
  readonly toLowerCase?: boolean | undefined;
  /** `whitespace` by default. To give one implies `fulltext`. */
  readonly analyzer?: AnalyzerName | undefined;
}

/** The settings with their defaults. It is stored as JSON, and so part of the storage format. */
export type Analysis =
  | { readonly type: 'exact'; readonly toLowerCase: boolean; readonly analyzer?: undefined }
  | { readonly type: 'fulltext'; readonly toLowerCase: boolean; readonly analyzer: AnalyzerName };

export const ANALYSIS_SETTINGS = ['type', 'toLowerCase', 'analyzer'] as const;

/** Throws a {@link ValueFault}. */
export function resolveAnalysis(settings: AnalysisSettings): Analysis {
  const { type = settings.analyzer === undefined ? 'exact' : 'fulltext' } = settings;
  const { toLowerCase = type === 'fulltext', analyzer = 'whitespace' } = settings;
  checkAmong('type', type, ['exact', 'fulltext']);
  checkAmong('toLowerCase', toLowerCase, [true, false]);
  checkAmong('analyzer', analyzer, ANALYZERS);
  if (type === 'exact') {
    if (settings.analyzer === undefined) return { type, toLowerCase };
    throw new ValueFault('is exact, and so cannot have an analyzer. Make it fulltext');
  }
  if (toLowerCase || !isLanguage(analyzer)) return { type, toLowerCase, analyzer };
  throw new ValueFault(`has the analyzer ${analyzer}, which cannot keep case`);
}

export function isLanguage(analyzer: AnalyzerName | undefined): boolean {
  return LANGUAGES.some((language) => language === analyzer);
}

/** Whether a value is its own one term, so that its entry serves queries too. */
export function keepsValue({ type, toLowerCase }: Analysis): boolean {
  return type === 'exact' && !toLowerCase;
}

function checkAmong(name: string, value: unknown, choices: readonly unknown[]): void {
  if (choices.includes(value)) return;
  throw new ValueFault(`needs one of ${choices.join(', ')} as its ${name}, not ${show(value)}`);
}
