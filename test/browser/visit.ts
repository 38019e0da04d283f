import { join } from 'node:path';
import type { Core } from 'cytoscape';
import { chromium, type Browser, type BrowserContextOptions, type Page } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { listen, type ListenOptions } from '../../src/server/listen.js';
import { openGraph, type TestGraph } from '../support/graphs.js';
import { ROOT } from '../support/programs.js';

const SCHOOL = ['nodes.csv', 'relationships.csv'].map((it) =>
  join(ROOT, 'docs/examples/school', it),
);

export async function schoolGraph(): Promise<TestGraph> {
  const graph = await openGraph();
  await graph.import(SCHOOL);
  return graph;
}

export interface VisitOptions {
  readonly server?: Partial<ListenOptions>;
  readonly browser?: BrowserContextOptions;
}

/**
 * One Chromium for a file's tests. Each visit serves a graph and opens its page, and fails its test
 * if the page throws, breaks its content security policy, or asks for anything from elsewhere.
 */
export function inChromium() {
  let browser: Browser;
  beforeAll(async () => {
    browser = await chromium.launch({
      executablePath: process.env.CHROMIUM || '/usr/bin/chromium',
      args: ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
    });
  });
  afterAll(() => browser?.close());

  return async (graph: TestGraph, options: VisitOptions = {}) => {
    const server = await listen(graph, { port: 0, ...options.server });
    const page = await browser.newPage({ reducedMotion: 'reduce', ...options.browser });
    const faults: string[] = [];
    page.on('pageerror', (error) => faults.push(String(error)));
    page.on('request', (it) => it.url().startsWith(server.url) || faults.push(it.url()));
    page.on('console', (message) => {
      if (!message.text().startsWith('Failed to load resource')) faults.push(message.text());
    });
    onTestFinished(async () => {
      await page.close();
      await server.close();
      expect(faults).toEqual([]);
    });
    const response = await page.goto(server.url);
    return { page, server, headers: response!.headers(), ...actionsOn(page) };
  };
}

function actionsOn(page: Page) {
  const textOf = (selector: string) => expect.poll(() => page.locator(selector).innerText());
  const linesOf = (selector: string) =>
    expect.poll(async () =>
      (await page.locator(selector).allInnerTexts()).map((it) => it.replace(/\s+/g, ' ')),
    );
  const run = async (query: string) => {
    await page.getByLabel('Cypher').fill(query);
    await page.keyboard.press('Control+Enter');
  };
  const click = async (caption: string, modifiers: 'Shift'[] = []) => {
    const { onScreen } = (await drawnOn(page)).find((it) => it.caption === caption)!;
    await page.locator('#drawing').click({ position: onScreen, modifiers });
  };
  return { textOf, linesOf, run, click, drawn: () => drawnOn(page) };
}

/** A canvas has no elements to look at, so this asks the Cytoscape that is attached to it. */
function drawnOn(page: Page) {
  return page.locator('#drawing').evaluate((container) => {
    const { cy } = Reflect.get(container, '_cyreg') as { cy: Core };
    return cy.nodes().map((node) => ({
      caption: String(node.style('label')),
      colour: String(node.style('background-color')),
      ink: String(node.style('color')),
      dimmed: Number(node.style('opacity')) < 1,
      position: node.position(),
      onScreen: node.renderedPosition(),
    }));
  });
}
