// Strings reach the page only as text nodes, so no id can become markup.
type Child = Node | string;

export function byId<Found extends HTMLElement = HTMLElement>(id: string): Found {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no #${id}`);
  return found as Found;
}

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<Pick<HTMLElement, 'className' | 'title'>>,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** A button that looks like a link. */
export function textButton(text: string, onClick: () => void): HTMLElement {
  const button = html('button', { className: 'link' }, html('bdi', {}, text));
  button.addEventListener('click', onClick);
  return button;
}

export function svg(tag: string, attributes: Record<string, string | number>, ...children: Child[]): SVGElement {
  const element = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

/** Leaves equal text alone, which keeps a reader's selection and a screen reader quiet. */
export function setText(element: HTMLElement, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}

/** Hides the element while it has nothing to say. */
export function setNote(element: HTMLElement, text: string): void {
  setText(element, text);
  element.hidden = text === '';
}

const shown = new WeakMap<HTMLElement, string>();

/** Rebuilds the element's children only when `data` differs from the last call's. */
export function fill<Data>(element: HTMLElement, data: Data, build: (data: Data) => Child[]): void {
  const key = JSON.stringify(data);
  if (shown.get(element) === key) return;
  shown.set(element, key);
  element.replaceChildren(...build(data));
}

export type Fact = [name: string, value: string];

/** What is not known is left out. */
export function setFacts(list: HTMLElement, candidates: (Fact | undefined | false)[]): void {
  const facts = candidates.filter((fact) => !!fact);
  const names = facts.map(([name]) => name);
  fill(list, names, () => names.flatMap((name) => [html('dt', {}, name), html('dd', {})]));
  for (const [index, value] of list.querySelectorAll('dd').entries()) setText(value, facts[index][1]);
}
