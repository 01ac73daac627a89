// A page's settings. The URL holds those that differ from their defaults.
import type { Fields, Values } from './fields.js';

/** Browsers refuse a history that is rewritten at every turn of a slider. */
const URL_DELAY_MILLISECONDS = 350;
const MOST_QUOTED = 40;

export class Settings<Of extends Fields> {
  readonly fields: Of;
  /** Always the present ones, and always allowed. */
  readonly values: Readonly<Values<Of>>;
  readonly #listeners: { keys: readonly (keyof Of)[]; listener: () => void }[] = [];
  readonly #complain: (complaints: string[]) => void;
  #urlDue = false;

  /** `complain` is told what was refused, at the start and at each change. */
  constructor(fields: Of, complain: (complaints: string[]) => void) {
    this.fields = fields;
    this.#complain = complain;
    this.values = Object.fromEntries(Object.entries(fields).map(([key, { initial }]) => [key, initial])) as Values<Of>;
    // Other parameters are left alone: sites add their own to links that are shared on them.
    this.#take([...new URLSearchParams(location.search)].filter(([key]) => Object.hasOwn(fields, key)));
  }

  #take(texts: [key: string, text: string][]): string[] {
    const complaints: string[] = [];
    const changed = texts.flatMap(([key, text]) => {
      const { label, allowed, parse } = this.fields[key];
      const value = parse(text);
      if (value === undefined) {
        const quoted = text.length > MOST_QUOTED ? `${text.slice(0, MOST_QUOTED)}…` : text;
        complaints.push(`${label} must be ${allowed}, so “${quoted}” was ignored.`);
      }
      if (value === undefined || value === this.values[key]) return [];
      Object.assign(this.values, { [key]: value });
      return key;
    });
    this.#complain(complaints);
    return changed;
  }

  set(values: Partial<Values<Of>>): void {
    const changed = this.#take(Object.entries(values).map(([key, value]) => [key, String(value)]));
    if (changed.length === 0) return;
    if (!this.#urlDue) setTimeout(() => this.#writeUrl(), URL_DELAY_MILLISECONDS);
    this.#urlDue = true;
    for (const { keys, listener } of this.#listeners) if (changed.some((key) => keys.includes(key))) listener();
  }

  watch(keys: readonly (keyof Of)[], listener: () => void): void {
    this.#listeners.push({ keys, listener });
  }

  #writeUrl(): void {
    this.#urlDue = false;
    const url = new URL(location.href);
    for (const [key, { initial }] of Object.entries(this.fields)) {
      if (this.values[key] === initial) url.searchParams.delete(key);
      else url.searchParams.set(key, String(this.values[key]));
    }
    history.replaceState(null, '', url);
  }
}
