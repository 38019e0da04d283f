import { onPress, part } from './dom.js';
import { watchDrawingInput } from './drawing-input.js';
import { Drawing } from './drawing.js';
import { Expansion } from './expansion.js';
import { Inspector } from './inspector.js';
import { OverviewPanel } from './overview-panel.js';
import { PathPanel } from './path-panel.js';
import { QueryPanel } from './query-panel.js';
import { watchSearch } from './search-panel.js';
import { goTo, showView, watchStage } from './stage.js';
import { Task } from './task.js';
import { watchTheme } from './theme.js';

const drawing = new Drawing(part('div', 'drawing'));
const expansion = new Expansion(drawing);
const path = new PathPanel(drawing);
const query: QueryPanel = new QueryPanel(drawing, () => overview.load());
const overview = new OverviewPanel((text) => query.run(text));
const adding = new Task(part('div', 'drawing-state'));
new Inspector(drawing, expansion, path);

watchTheme(() => drawing.restyle());
watchStage(drawing);
watchDrawingInput(drawing, expansion, path);
watchSearch((node) =>
  adding.run('Drawing…', async () => {
    showView('drawing');
    drawing.add({ nodes: [node], relationships: [] });
    goTo(drawing, { of: 'node', id: node.id });
    part('div', 'drawing').focus();
  }),
);
onPress('help', () => part('dialog', 'help-dialog').showModal());

const SHORTCUTS: Record<string, () => void> = {
  '/': () => part('input', 'search').focus(),
  q: () => part('textarea', 'cypher').focus(),
  d: () => {
    showView('drawing');
    part('div', 'drawing').focus();
  },
  i: () => part('section', 'inspector').focus(),
  '?': () => part('dialog', 'help-dialog').showModal(),
};
document.addEventListener('keydown', (event) => {
  const typing = document.activeElement?.closest('input, textarea, select, dialog');
  const act = SHORTCUTS[event.key];
  if (act === undefined || typing || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  act();
});

void overview.load();
