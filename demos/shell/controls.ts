// A lil-gui panel with a control for each setting.
import GUI, { type Controller } from 'lil-gui';
import type { Fields, Value, Values } from './fields.js';
import type { Settings } from './settings.js';

/** Whether each control applies to the present values. Those that are left out always do. */
export type Relevance<Of extends Fields> = { [Key in keyof Of]?: (values: Values<Of>) => boolean };

export function addControls<Of extends Fields>(
  container: HTMLElement,
  settings: Settings<Of>,
  relevance: Relevance<Of> = {},
): void {
  const gui = new GUI({ container, title: 'Settings' });
  const drafts: Record<string, Value> = { ...settings.values };
  const controllers: [string, Controller][] = [];
  const refresh = () => {
    for (const [key, controller] of controllers) {
      drafts[key] = settings.values[key];
      controller.updateDisplay().show(relevance[key]?.(settings.values) ?? true);
    }
  };

  for (const [key, { label, options, range, hidden }] of Object.entries(settings.fields)) {
    if (hidden) continue;
    const controller = gui.add(drafts, key, options).name(label);
    if (range) controller.step(range.step);
    if (range?.slider) controller.min(range.least).max(range.most);
    const apply = (value: Value) => settings.set({ [key]: value } as Partial<Values<Of>>);
    // A slider acts while it is dragged; typed text, which may be half done, when it is entered.
    if (range?.slider) controller.onChange(apply);
    controller.onFinishChange((value: Value) => {
      apply(value);
      refresh();
    });
    controllers.push([key, controller]);
  }
  // lil-gui ends an entry by dropping the focus, which would cost a keyboard user their place.
  // On a busy page they may have gone on to another field by the time that it is given back, and then it stays there.
  const giveBack = (input: HTMLInputElement) => document.activeElement === document.body && input.focus();
  container.addEventListener(
    'keydown',
    ({ key, target }) => key === 'Enter' && target instanceof HTMLInputElement && setTimeout(() => giveBack(target)),
    { capture: true },
  );
  // It also takes the wheel from a page that is scrolled past a slider.
  container.addEventListener('wheel', (event) => event.stopPropagation(), { capture: true, passive: true });
  settings.watch(Object.keys(settings.fields), refresh);
  refresh();
}
