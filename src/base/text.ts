// The one place where the bytes of a user's file become text.
import { refuse } from './checks.js';
import { MonteGpuError } from './errors.js';

/** The first bytes, in hexadecimal, by which a file names its own encoding. */
const MARKS: [start: string, encoding: string][] = [
  ['efbbbf', 'utf-8'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
];

/** The first bytes of files that get mistaken for text. */
const FOREIGN: [start: RegExp, what: string][] = [
  [/^(fffe0000|0000feff)/, 'UTF-32 text; save it as UTF-8'],
  [/^(1f8b|fd377a585a|28b52ffd|425a683.3141)/, 'compressed; unpack it first'],
  [/^504b0304/, 'a zip archive, such as .xlsx, .ods or .npz; save the part that is wanted as a file of its own'],
  [/^d0cf11e0/, 'an Office document; save it as text'],
  [/^89484446/, 'an HDF5 file; save the part that is wanted as a file of its own'],
];

/** In UTF-16, digits, punctuation and line ends all have a zero byte, on the same side. UTF-8 text has none. */
function unmarkedEncoding(bytes: Uint8Array): string {
  const sample = bytes.subarray(0, 4096);
  const zeros = [0, 0];
  sample.forEach((byte, i) => (zeros[i % 2] += Number(byte === 0)));
  if (Math.abs(zeros[0] - zeros[1]) <= sample.length / 8) return 'utf-8';
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

function decoderFor(encoding: string): TextDecoder {
  try {
    return new TextDecoder(encoding, { fatal: true });
  } catch {
    return refuse('the encoding', 'a name such as utf-8, utf-16le, windows-1252 or shift_jis', encoding);
  }
}

const withLineFeeds = (text: string): string =>
  text.replace(/\r+\n|\r+/g, (end) => (end.endsWith('\n') ? '\n' : '\n'.repeat(end.length)));

function lineAt(text: string, index: number): number {
  let line = 1;
  for (let at = text.indexOf('\n'); at >= 0 && at < index; at = text.indexOf('\n', at + 1)) line++;
  return line;
}

/** Options of reading a text file. */
export interface TextOptions {
  /** The encoding of a file that has no byte-order mark. */
  encoding?: string;
  /** What to advise when the text is in another encoding. */
  remedy?: string;
}

/**
 * The text of a file in UTF-8 or UTF-16, with or without a byte-order mark, with every line ended by `\n`.
 * A code page cannot be told from the bytes, so it is never guessed: the error names the first line that needs one.
 */
export function decodeText(bytes: Uint8Array, fileName: string, options: TextOptions = {}): string {
  const { remedy = 'save the file as UTF-8' } = options;
  const start = Array.from(bytes.subarray(0, 8), (byte) => byte.toString(16).padStart(2, '0')).join('');
  const foreign = FOREIGN.find(([pattern]) => pattern.test(start));
  if (foreign) throw new MonteGpuError('bad-data', `${fileName} is ${foreign[1]}`);
  const marked = MARKS.find(([mark]) => start.startsWith(mark))?.[1];
  const decoder = decoderFor(marked ?? options.encoding ?? unmarkedEncoding(bytes));

  let text: string;
  try {
    // Streaming avoids a shortcut by which some versions of Node read windows-1252 as Latin-1.
    text = withLineFeeds(decoder.decode(bytes, { stream: true }) + decoder.decode());
  } catch (cause) {
    const lenient = withLineFeeds(new TextDecoder(decoder.encoding).decode(bytes));
    const line = lineAt(lenient, lenient.indexOf('\uFFFD'));
    const message = `${fileName}, line ${line}: this is not ${decoder.encoding.toUpperCase()} text; ${remedy}`;
    throw new MonteGpuError('bad-data', message, { cause });
  }
  const zero = text.indexOf('\0');
  if (zero >= 0) {
    const message = `${fileName}, line ${lineAt(text, zero)}: a zero byte, so the file is damaged or is not text`;
    throw new MonteGpuError('bad-data', message);
  }
  // Files that were joined keep a mark at each seam, and DOS ends a file with Ctrl-Z.
  return (text.endsWith('\x1a') ? text.slice(0, -1) : text).replace(/^\uFEFF+/gm, '');
}
