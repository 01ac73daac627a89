// What the shell gives a page. docs/demos.md shows how to add one.
import { addControls, type Relevance } from './controls.js';
import { button, element } from './dom.js';
import type { Fields } from './fields.js';
import type { Gpu } from './gpu.js';
import { Settings } from './settings.js';
import { type Run, Task } from './task.js';

export interface Entry {
  /** The value of `demo` in the URL. */
  id: string;
  /** In the navigation. */
  label: string;
  title: string;
  /** What one is seeing. */
  summary: string;
  load(): Promise<{ mount(page: Page): void }>;
}

export class Page {
  /** The main picture. On a phone the controls come after it, and then the details. */
  readonly stage = element('div', { class: 'stage' });
  readonly details = element('div', { class: 'details' });
  readonly #actions = element('div', { class: 'actions' });
  readonly #panel = element('aside', { class: 'panel', 'aria-label': 'Settings' });
  readonly element = element('div', { class: 'page' }, this.stage, this.#panel, this.details);
  readonly #gpu: Gpu;
  readonly #complain: (complaints: string[]) => void;

  constructor(gpu: Gpu, complain: (complaints: string[]) => void) {
    this.#gpu = gpu;
    this.#complain = complain;
  }

  /** On a wide screen, puts the details beside the stage and not under it. */
  detailsBeside(): void {
    this.element.classList.add('beside');
  }

  /** Reads the settings from the URL, keeps them there, and gives each a control. */
  settings<Of extends Fields>(fields: Of, relevance?: Relevance<Of>): Settings<Of> {
    const settings = new Settings(fields, this.#complain);
    addControls(this.#panel, settings, relevance);
    this.#panel.append(this.#actions);
    return settings;
  }

  /** A button under the controls. */
  action(label: string, press: () => void): HTMLButtonElement {
    return this.#actions.appendChild(button(label, press));
  }

  /** A task that waits for its `restart`. The page must show its element. */
  task(name: string, work: (run: Run) => Promise<void>): Task {
    return new Task(name, this.#gpu, work);
  }

  /** A task that starts at once, and again when one of these settings changes. */
  follow<Of extends Fields>(
    name: string,
    settings: Settings<Of>,
    keys: readonly (keyof Of)[],
    work: (run: Run) => Promise<void>,
  ): Task {
    const task = this.task(name, work);
    settings.watch(keys, () => task.restart());
    task.restart();
    return task;
  }
}
