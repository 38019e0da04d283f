import { deepStrictEqual } from 'node:assert';
import { CypherError, type Graph, type ProcedureType, type QueryResult } from 'kithgraph';
import { asGiven, readValue, show } from './notation.js';
import { namedGraph, type Scenario, type Step } from './scenarios.js';
import { emptyState, sideEffects, stateOf } from './side-effects.js';

/** One scenario as it is played. */
class Play {
  readonly procedures: string[] = [];
  parameters: Record<string, unknown> = {};
  state = emptyState();
  effects: Record<string, number> = {};
  outcome: { result: QueryResult } | { error: unknown } | undefined;

  constructor(readonly graph: Graph) {}

  async setUp(text: string): Promise<void> {
    await this.graph.query(text);
    this.state = await stateOf(this.graph);
  }

  async execute(text: string): Promise<void> {
    this.outcome = await this.graph.query(text, this.parameters, { integers: 'bigint' }).then(
      (result) => ({ result }),
      (error: unknown) => ({ error }),
    );
    const before = this.state;
    this.effects = sideEffects(before, (this.state = await stateOf(this.graph)));
  }

  get result(): QueryResult {
    if (this.outcome === undefined) throw new Error('No query has run.');
    if ('error' in this.outcome) throw this.outcome.error;
    return this.outcome.result;
  }
}

type Handler = (play: Play, step: Step, words: (string | undefined)[]) => unknown;

const STEPS: [RegExp, Handler][] = [
  [/^(?:an empty|any) graph$/, () => undefined],
  [/^the (\S+) graph$/, (play, _, [name = '']) => play.setUp(namedGraph(name))],
  [/^having executed:$/, (play, { block }) => play.setUp(block)],
  [/^parameters are:$/, setParameters],
  [/^there exists a procedure ([\w.]+)\((.*)\) :: \((.*)\) ?:$/, addProcedure],
  [/^executing (?:control )?query:$/, (play, { block }) => play.execute(block)],
  [/^the result should be empty$/, (play) => deepStrictEqual(play.result.rows, [])],
  [
    /^the result should be(?:, in any order|(, in order))?( \(ignoring element order for lists\))?:$/,
    checkRows,
  ],
  [/^no side effects$/, (play) => deepStrictEqual(play.effects, {})],
  [/^the side effects should be:$/, checkEffects],
  [/^an? (\w+) should be raised at (compile time|runtime|any time): (\S+)$/, checkError],
];

/** Plays a scenario on an empty graph, and throws if it does not go as written. */
export async function play({ steps }: Scenario, graph: Graph): Promise<void> {
  const state = new Play(graph);
  try {
    for (const step of steps) {
      const [pattern, handler] = STEPS.find(([it]) => it.test(step.text)) ?? [];
      if (!pattern || !handler) throw new Error(`Unknown step: ${step.text}`);
      await handler(state, step, pattern.exec(step.text)?.slice(1) ?? []);
    }
  } finally {
    for (const name of state.procedures) graph.procedures.unregister(name);
  }
}

function setParameters(play: Play, { table }: Step): void {
  const entries = table.map(([name, text = '']) => [name, asGiven(readValue(text))]);
  play.parameters = Object.fromEntries(entries);
}

/** The procedure yields the rows of its table whose inputs are its arguments. */
function addProcedure(
  play: Play,
  { table }: Step,
  [name = '', ...lists]: (string | undefined)[],
): void {
  const [inputs = {}, outputs = {}] = lists.map((list = '') => {
    const fields = [...list.matchAll(/(\w+) :: (\w+)/g)];
    return Object.fromEntries(fields.map(([, field, type = '']) => [field, type.toLowerCase()]));
  }) as Record<string, ProcedureType>[];
  const [header = [], ...lines] = table;
  const rows = lines.map((line) =>
    Object.fromEntries(line.map((it, at) => [header[at], readValue(it)])),
  );
  play.graph.procedures.register(name, {
    inputs,
    outputs,
    run: (args) => rows.filter((row) => Object.keys(inputs).every((key) => row[key] == args[key])),
  });
  play.procedures.push(name);
}

function checkRows(
  play: Play,
  { table }: Step,
  [inOrder, anyListOrder]: (string | undefined)[],
): void {
  const { columns, rows } = play.result;
  const [header = [], ...lines] = table;
  const shown = (all: unknown[][]): string[] => {
    const texts = all.map((row) => row.map((it) => show(it, Boolean(anyListOrder))).join(' | '));
    return inOrder ? texts : texts.sort();
  };
  deepStrictEqual(columns, header);
  deepStrictEqual(
    shown(rows.map((row) => columns.map((name) => row[name]))),
    shown(lines.map((line) => line.map(readValue))),
  );
}

function checkEffects(play: Play, { table }: Step): void {
  const counts = table.map(([kind, count]) => [kind, Number(count)]);
  deepStrictEqual(play.effects, Object.fromEntries(counts.filter(([, count]) => count !== 0)));
}

function checkError(play: Play, _: Step, [kind, phase, detail]: (string | undefined)[]): void {
  if (play.outcome === undefined || 'result' in play.outcome)
    throw new Error(`No ${kind} was raised.`);
  const { error } = play.outcome;
  if (!(error instanceof CypherError)) throw error;
  const raised = error.code === 'INVALID_QUERY' ? 'compile time' : 'runtime';
  const fits =
    error.kind === kind &&
    [error.detail, '*'].includes(detail ?? '') &&
    [raised, 'any time'].includes(phase ?? '');
  if (!fits) throw error;
  deepStrictEqual(play.effects, {});
}
