import type { ConnectOptions } from 'kithgraph';
import { sql } from 'kysely';
import { onTestFinished } from 'vitest';
import { keepOnCoordinator } from './citus.js';
import { draw, names } from './drawn-graphs.js';
import { openGraph, type TestGraph } from './graphs.js';

/** A drawn graph with a projection, and ways to write past kithgraph and to ask for a route. */
export async function projected(drawing: string, options: ConnectOptions = {}) {
  const graph = await openGraph([], options);
  await keepOnCoordinator(graph);
  const { nodes, relationships } = await draw(graph, drawing);
  const projection = await graph.project({ weights: ['cost'] });
  const cheapest = async (from: string, to: string) => {
    const path = await graph.paths.dijkstra(nodes[from]!, nodes[to]!, 'cost').outgoing().first();
    return path && `${names(path)} for ${path.weight}`;
  };
  return { graph, nodes, relationships, projection, cheapest, psql: psqlOf(graph) };
}

/** Runs plain SQL, in which `@` stands for the graph's schema. */
export function psqlOf({ schema, kysely }: TestGraph) {
  return async (text: string) =>
    (await sql.raw<Record<string, unknown>>(text.replaceAll('@', `${schema}.`)).execute(kysely))
      .rows;
}

/** The process's warnings from now until the test ends. */
export function collectWarnings(): string[] {
  const messages: string[] = [];
  const listeners = process.listeners('warning');
  process.removeAllListeners('warning').on('warning', ({ message }) => messages.push(message));
  onTestFinished(() => {
    process.removeAllListeners('warning');
    for (const listener of listeners) process.on('warning', listener);
  });
  return messages;
}
