import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { AstBuilder, compile, GherkinClassicTokenMatcher, Parser } from '@cucumber/gherkin';
import { IdGenerator } from '@cucumber/messages';
import { dataPath } from '../data.js';

export interface Step {
  readonly text: string;
  /** The text between triple quotes. */
  readonly block: string;
  readonly table: readonly (readonly string[])[];
}

export interface Scenario {
  /** As in `Match1 [2]`, and for the third example of an outline `Match1 [2] #3`. */
  readonly id: string;
  readonly title: string;
  readonly steps: readonly Step[];
}

export interface Feature {
  /** As in `clauses/match/Match1.feature`. */
  readonly path: string;
  readonly scenarios: readonly Scenario[];
}

/** The features whose path matches, with each outline expanded. */
export function readFeatures(wanted: RegExp): Feature[] {
  const root = dataPath('opencypher-tck', 'features');
  return readdirSync(root, { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith('.feature') && wanted.test(path))
    .sort()
    .map((path) => ({
      path,
      scenarios: scenariosOf(path, readFileSync(join(root, path), 'utf8')),
    }));
}

function scenariosOf(path: string, source: string): Scenario[] {
  const newId = IdGenerator.incrementing();
  const parser = new Parser(new AstBuilder(newId), new GherkinClassicTokenMatcher());
  const examplesSeen = new Map<string | undefined, number>();
  return compile(parser.parse(source), path, newId).map(({ name, steps, astNodeIds }) => {
    const [scenario, exampleRow] = astNodeIds;
    const example = (examplesSeen.get(scenario) ?? 0) + 1;
    examplesSeen.set(scenario, example);
    const [number, ...words] = name.split(' ');
    return {
      id: `${/(\w+)\.feature$/.exec(path)?.[1]} ${number}${exampleRow ? ` #${example}` : ''}`,
      title: words.join(' '),
      steps: steps.map(({ text, argument }) => ({
        text,
        block: argument?.docString?.content ?? '',
        table: argument?.dataTable?.rows.map(({ cells }) => cells.map(({ value }) => value)) ?? [],
      })),
    };
  });
}

/** The query that makes one of the kit's named graphs. */
export function namedGraph(name: string): string {
  return readFileSync(dataPath('opencypher-tck', 'graphs', name, `${name}.cypher`), 'utf8');
}
