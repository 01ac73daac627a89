// Splits a file into rows of fields. It works on the bytes, since a large file does not fit in a string, and a string
// for each of its fields would take most of the time.
import { show } from '../../base/checks.js';
import { groupingMark, parseDecimal } from '../../base/decimal.js';
import { type ErrorCode, MonteGpuError } from '../../base/errors.js';
import { decodeText } from '../../base/text.js';

const TAB = 9;
const LF = 10;
const CR = 13;
const SPACE = 32;
const QUOTE = 34;
const HASH = 35;
const PERCENT = 37;
const OPEN = 40;
const CLOSE = 41;
const PLUS = 43;
const COMMA = 44;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;
const BRACE = 123;
/** Doubles hold these digits and powers exactly, so their quotient is correctly rounded. */
const EXACT_DIGITS = 15;
const WINDOW_BYTES = 2 ** 16;

/** Only what begins like UTF-16 or like no text at all is decoded, or refused, as a whole. */
function utf8Of(data: Uint8Array | string, name: string): Uint8Array {
  if (typeof data === 'string') return new TextEncoder().encode(data);
  const isPlain = data.subarray(0, 64).every((byte) => byte >= TAB && byte < 0xfd);
  return isPlain ? data : utf8Of(decodeText(data, name), name);
}

/** What ends the first field separates them all. Commas later in a line may be decimal marks. */
function separatorOf(line: string): number {
  const bare = line.replace(/"[^"]*"|\([^)]*\)/g, 'q').replace(/[{#].*/, '');
  const mark = /[;|]/.exec(bare)?.[0] ?? /^\s*(?:[^\s,]*|[^\d\s][^\t,]*)\s*(,)/.exec(bare)?.[1];
  return mark?.charCodeAt(0) ?? (/^\s*[^\d\s].*\t/.test(bare) ? TAB : SPACE);
}

export class Rows {
  readonly name: string;
  /** The number of the present line, from 1, and how many fields it has. */
  line = 0;
  count = 0;
  /** Called with each line that is only a comment. */
  onComment: (text: string) => void = () => {};

  readonly #bytes: Uint8Array;
  readonly #starts: number[] = [];
  readonly #ends: number[] = [];
  readonly #utf8 = new TextDecoder();
  #at = 0;
  #lineStart = 0;
  #separator = SPACE;
  #separatorIsFixed = false;
  #window = { start: 0, text: '' };
  /** The first line with a decimal point, with a sure decimal comma, and with a comma that may separate thousands. */
  readonly #marks = { point: 0, comma: 0, doubt: 0, doubtful: '' };

  constructor(data: Uint8Array | string, name: string) {
    const bytes = utf8Of(data, name);
    this.name = name;
    // DOS ends a file with Ctrl-Z.
    this.#bytes = new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length - Number(bytes.at(-1) === 26));
  }

  fail(problem: string, line = this.line, code: ErrorCode = 'bad-data'): never {
    throw new MonteGpuError(code, `${this.name}${line > 0 ? `, line ${line}` : ''}: ${problem}`);
  }

  /** Moves to the next row that has fields, if there is one. */
  next(): boolean {
    while (this.#at < this.#bytes.length) {
      this.line++;
      this.#split();
      if (this.count > 0) return true;
    }
    this.count = 0;
    return false;
  }

  /** Returns a function that comes back to the present row. */
  bookmark(): () => void {
    const [start, line] = [this.#lineStart, this.line];
    return () => {
      [this.#at, this.line] = [start, line];
      this.#split();
    };
  }

  /** From here on, all rows are separated like the present one. Titles and headers may differ. */
  fixSeparator(): void {
    this.#separatorIsFixed = true;
  }

  #split(): void {
    const bytes = this.#bytes;
    let at = (this.#lineStart = this.#at);
    while (bytes[at] === 0xef && bytes[at + 1] === 0xbb && bytes[at + 2] === 0xbf) at += 3;
    let end = at;
    for (; end < bytes.length; end++) {
      const byte = bytes[end];
      if (byte > CR) continue;
      if (byte === LF || byte === CR) break;
      if (byte === 0) this.fail('a zero byte, so the file is damaged, or is not UTF-8 or UTF-16 text');
    }
    // Files that were converted twice end their lines with several CRs and an LF.
    let after = end;
    while (after - end < 4 && bytes[after] === CR) after++;
    this.#at = bytes[after] === LF ? after + 1 : end + 1;
    if (!this.#separatorIsFixed) this.#separator = separatorOf(this.#decode(at, Math.min(end, at + 200)));
    this.#findFields(at, end);
  }

  #findFields(at: number, end: number): void {
    const bytes = this.#bytes;
    const separator = this.#separator;
    const spaced = separator === SPACE;
    let fields = 0;
    this.count = 0;
    while (at < end) {
      const first = bytes[at];
      if (first <= SPACE && (spaced || first !== separator)) {
        at++;
        continue;
      }
      if (first === HASH || first === PERCENT) {
        if (fields === 0) this.onComment(this.#decode(at, end));
        // In a table, a name or a spreadsheet's #N/A may begin like a comment.
        if (fields === 0 || spaced) return;
      }
      let start = at;
      if (first === QUOTE) {
        for (at++; at < end && (bytes[at] !== QUOTE || bytes[at + 1] === QUOTE); at++) if (bytes[at] === QUOTE) at++;
      }
      // The grids of networkx name their vertices like (0, 1).
      if (first === OPEN) while (at < end && bytes[at] !== CLOSE) at++;
      if (first === BRACE) at = end;
      else if (spaced) while (at < end && bytes[at] > SPACE) at++;
      else
        while (at < end && bytes[at] !== separator && !(bytes[at] === HASH && bytes[at - 1] <= SPACE && at > start))
          at++;
      let stop = at;
      while (stop > start && bytes[stop - 1] <= SPACE) stop--;
      if (first === QUOTE && stop - start > 1 && bytes[stop - 1] === QUOTE) [start, stop] = [start + 1, stop - 1];
      this.#starts[fields] = start;
      this.#ends[fields++] = stop;
      if (stop > start) this.count = fields;
      if (bytes[at++] === HASH) return;
    }
  }

  #decode(start: number, end: number): string {
    return this.#utf8.decode(this.#bytes.subarray(start, end));
  }

  text(field: number): string {
    if (field >= this.count) return '';
    const [start, end] = [this.#starts[field], this.#ends[field]];
    for (let at = start; at < end; at++) if (this.#bytes[at] > 127) return this.#decode(start, end);
    // A call of the decoder costs more than many slices. With one character a byte, the positions agree.
    let window = this.#window;
    if (start < window.start || end > window.start + window.text.length) {
      const text = new TextDecoder('latin1').decode(this.#bytes.subarray(start, end + WINDOW_BYTES));
      window = this.#window = { start, text };
    }
    return window.text.slice(start - window.start, end - window.start);
  }

  texts(): string[] {
    return Array.from({ length: this.count }, (_, field) => this.text(field));
  }

  /** The finite number in a field, or NaN. */
  number(field: number): number {
    if (field >= this.count) return NaN;
    const bytes = this.#bytes;
    const end = this.#ends[field];
    let at = this.#starts[field];
    const sign = bytes[at] === MINUS ? -1 : 1;
    if (sign < 0 || bytes[at] === PLUS) at++;
    let value = 0;
    let digits = 0;
    let scale = 0;
    for (; at < end; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >= 0 && digit <= 9) {
        value = 10 * value + digit;
        digits++;
        scale *= 10;
      } else if (bytes[at] === POINT && scale === 0) scale = 1;
      else break;
    }
    if (scale > 0) this.#marks.point ||= this.line;
    if (at === end && digits > 0 && digits <= EXACT_DIGITS) return (sign * value) / (scale || 1);
    const text = this.text(field);
    if (this.#separator === COMMA && !this.#isQuoted(field)) return parseDecimal(text) ?? NaN;
    return parseDecimal(text) ?? this.#withComma(text);
  }

  #isQuoted(field: number): boolean {
    return this.#bytes[this.#starts[field] - 1] === QUOTE;
  }

  #withComma(text: string): number {
    const value = parseDecimal(text, ',');
    if (value === undefined) return NaN;
    if (!groupingMark(text)) this.#marks.comma ||= this.line;
    else if (!this.#marks.doubt) Object.assign(this.#marks, { doubt: this.line, doubtful: text });
    return value;
  }

  /** The same for a field that must be a number. */
  need(field: number, what: string): number {
    const value = this.number(field);
    return Number.isNaN(value) ? this.fail(`${what} must be a finite number; got ${show(this.text(field))}`) : value;
  }

  /** Refuses a file in which a comma or a point may have separated thousands. Call it at the end. */
  checkMarks(): void {
    const { point, comma, doubt, doubtful } = this.#marks;
    const remedy = 'write numbers with a decimal point and without separators of thousands';
    if (doubt && !comma) this.fail(`the comma in ${show(doubtful)} may be a decimal mark or not; ${remedy}`, doubt);
    if (comma && point) this.fail(`a decimal comma, but line ${point} has a decimal point; ${remedy}`, comma);
  }
}
