type Tags = HTMLElementTagNameMap;

/** A string becomes a text node. Nothing on the page is ever parsed as markup. */
export type Child = Node | string | false | undefined;

export function make<Tag extends keyof Tags>(
  tag: Tag,
  className = '',
  ...children: Child[]
): Tags[Tag] {
  const element = document.createElement(tag);
  if (className) element.className = className;
  fill(element, ...children);
  return element;
}

export function fill(element: Element, ...children: Child[]): void {
  element.replaceChildren(...children.filter((it) => it !== false && it !== undefined));
}

export function button(className: string, act: () => unknown, ...children: Child[]): HTMLElement {
  const element = make('button', className, ...children);
  element.type = 'button';
  element.addEventListener('click', () => void act());
  return element;
}

/** An element of index.html. */
export function part<Tag extends keyof Tags>(tag: Tag, id: string): Tags[Tag] {
  const element = document.querySelector<Tags[Tag]>(`${tag}#${id}`);
  if (element === null) throw new Error(`The page has no ${tag}#${id}.`);
  return element;
}

export function onPress(id: string, act: () => unknown): void {
  part('button', id).addEventListener('click', () => void act());
}

export function onSubmit(id: string, act: () => unknown): void {
  part('form', id).addEventListener('submit', (event) => {
    event.preventDefault();
    void act();
  });
}

export function list(items: readonly Child[]): HTMLElement {
  return make('ul', 'list', ...items.map((item) => make('li', '', item)));
}

export function note(...children: Child[]): HTMLElement {
  return make('p', 'note', ...children);
}

/** Stored text, on one line, whose writing direction cannot reach what stands beside it. */
export function name(text: string, className = 'name'): HTMLElement {
  const element = make('bdi', className, text);
  element.title = text;
  return element;
}
