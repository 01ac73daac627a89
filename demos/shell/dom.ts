// Elements are made here and never from markup, so text from the URL or from an error stays text.

export type Child = Node | string;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

export function button(label: string, press: () => void): HTMLButtonElement {
  const made = element('button', { type: 'button', class: 'action' }, label);
  made.addEventListener('click', press);
  return made;
}

/** The button that a page is mainly about. */
export const primaryButton = (label: string, press: () => void): HTMLButtonElement =>
  Object.assign(button(label, press), { className: 'action primary' });

export const card = (title: string, ...children: Child[]): HTMLElement =>
  element('section', { class: 'card', 'aria-label': title }, element('h2', {}, title), ...children);

/** Side by side where there is room. */
export const columns = (...children: Child[]): HTMLElement => element('div', { class: 'columns' }, ...children);

export const note = (...children: Child[]): HTMLElement => element('p', { class: 'note' }, ...children);

export const verdict = (kind: 'pass' | 'suspect' | 'fail', text: string = kind): HTMLElement =>
  element('span', { class: `verdict ${kind}` }, text);

const NO_VALUE = '–';

/** Labelled figures that change. */
export class Readouts<Key extends string> {
  readonly element = element('dl', { class: 'readouts' });
  readonly #values = new Map<string, HTMLElement>();

  constructor(labels: Record<Key, string>) {
    for (const [key, label] of Object.entries<string>(labels)) {
      const value = element('dd', { 'data-readout': key }, NO_VALUE);
      this.#values.set(key, value);
      this.element.append(element('div', {}, element('dt', {}, label), value));
    }
  }

  show(values: Partial<Record<Key, Child>>): void {
    for (const [key, value] of Object.entries<Child | undefined>(values)) {
      this.#values.get(key)?.replaceChildren(value ?? NO_VALUE);
    }
  }

  clear(): void {
    for (const value of this.#values.values()) value.replaceChildren(NO_VALUE);
  }
}

/** The first cell of a row is its heading. */
export function table(headings: readonly string[], rows: readonly (readonly Child[])[]): HTMLElement {
  const head = element('tr', {}, ...headings.map((heading) => element('th', { scope: 'col' }, heading)));
  const body = rows.map(([name, ...cells]) =>
    element('tr', {}, element('th', { scope: 'row' }, name), ...cells.map((cell) => element('td', {}, cell))),
  );
  return element('table', {}, element('thead', {}, head), element('tbody', {}, ...body));
}
