// YAML, and so JSON, to a `JobNode`. Every scalar stays text and no tag is obeyed, so a file can only ever be data.
import { type Alias, Composer, isAlias, isMap, isScalar, Lexer, LineCounter, type ParsedNode, Parser } from 'yaml';
import { show } from '../base/checks.js';
import { JOB_LIMITS } from './limits.js';
import { failAt, nearestKey, type JobNode } from './node.js';

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/** Text that was copied from a web page has no-break spaces, and may have its fences. */
export const unpasted = (text: string): string =>
  text.replace(/^[ \u00a0]+|:\u00a0/gm, (spaces) => spaces.replaceAll('\u00a0', ' ')).replace(/^```\w* *$/gm, '');

/** Blanks the title and comment lines that YAML would not take, keeping the numbers of all lines. */
function withoutTitles(text: string, fileName: string, keys: readonly string[]): string {
  const lines = unpasted(text).split('\n');
  let first = 0;
  for (; first < lines.length; first++) {
    const line = lines[first].trim();
    if (/^(#|\/\/|!\s|;|%(?!YAML|TAG)|$)/.test(line)) {
      lines[first] = '';
      continue;
    }
    if (/^([-{[%!&?]|["']?[$\w-]+["']?\s*:)|:\s/.test(line)) break;
    // A setting that lacks its colon must not vanish as a title.
    const heads = [line.split(/[\s=]/, 1)[0], line.split(/[=\d]/, 1)[0].replace(/[\s_-]/g, '')];
    const [{ key, edits }] = heads.map((head) => nearestKey(head, keys)).sort((a, b) => a.edits - b.edits);
    if (edits <= 1) {
      failAt(`${fileName}, line ${first + 1}`, `write "${key}: value" for a setting, or put # before a title`);
    }
    lines[first] = '';
  }
  const braced = lines[first]?.trimStart().startsWith('{');
  return lines.map((line) => (line.trim() === '' || (braced && /^\s*\/\//.test(line)) ? '' : line)).join('\n');
}

/** `keys` are those that a job may begin with. */
export const parseJobText = (text: string, fileName: string, keys: readonly string[]): JobNode =>
  parseTree(withoutTitles(text, fileName, keys), fileName, 'job');

/** `what` is what messages call the whole. */
export function parseTree(text: string, fileName: string, what: 'job' | 'setting'): JobNode {
  const lines = new LineCounter();
  lines.addNewLine(0);
  const placeOf = (offset: number): string => {
    const { line, col } = lines.linePos(offset);
    return `${fileName}, line ${line}, column ${col}`;
  };
  const tooDeep = (offset: number): never =>
    failAt(placeOf(offset), `a ${what} may be nested at most ${JOB_LIMITS.depth} deep`, 'limit');

  // Depth is watched token by token, before anything recurses.
  const parser = new Parser(lines.addNewLine);
  const tokens = [];
  for (const lexeme of new Lexer().lex(text)) {
    tokens.push(...parser.next(lexeme));
    if (parser.stack.length > JOB_LIMITS.depth + 2) tooDeep(parser.offset);
  }
  tokens.push(...parser.end());
  const [document, second] = new Composer({ schema: 'failsafe', uniqueKeys: false }).compose(tokens, true, text.length);
  const [problem] = document.errors;
  if (problem) failAt(placeOf(problem.pos[0]), `this is neither YAML nor JSON: ${problem.message}`);
  if (second?.contents && !(isScalar(second.contents) && !second.contents.value))
    failAt(placeOf(second.range[0]), `a second document begins here, and a file holds one ${what}`);
  if (!document.contents) failAt(fileName, `the file holds no ${what}`);

  const strict = isJson(text);
  const anchors = new Map<string, ParsedNode>();
  const targets = new Map<Alias, ParsedNode | undefined>();
  const tally = { ranged: 0, files: [] };
  let values = 0;
  const convert = (node: ParsedNode, depth: number, aliased: boolean): JobNode => {
    const place = placeOf(node.range[0]);
    if (++values > JOB_LIMITS.values)
      failAt(place, `a ${what} may hold at most ${JOB_LIMITS.values} values, with aliases expanded`, 'limit');
    if (isAlias(node)) {
      if (!targets.has(node)) targets.set(node, anchors.get(node.source));
      return convert(targets.get(node) ?? failAt(place, `no anchor is named ${show(node.source)}`), depth, true);
    }
    if (node.tag) failAt(place, `a ${what} is plain data, and takes no tag such as ${show(node.tag)}`);
    if (node.anchor && !aliased) anchors.set(node.anchor, node);
    if (isScalar(node)) {
      const absent = node.type === 'PLAIN' && /^(|~|null)$/i.test(node.source);
      return absent ? { place, tally } : { place, tally, text: node.source, quoted: node.type !== 'PLAIN' };
    }
    if (depth >= JOB_LIMITS.depth) tooDeep(node.range[0]);
    const inner = (child: ParsedNode | null): JobNode =>
      child ? convert(child, depth + 1, aliased) : { place, tally };
    if (isMap(node)) {
      const entries = node.items.map((pair) => {
        const key = inner(pair.key);
        return {
          key: key.text ?? failAt(key.place, 'a key must be a word'),
          place: key.place,
          value: inner(pair.value),
        };
      });
      return { place, tally, entries };
    }
    const bracketed = node.flow && !strict ? text.slice(node.range[0] + 1, node.range[1] - 1) : undefined;
    return { place, tally, items: node.items.map(inner), bracketed };
  };
  return convert(document.contents, 0, false);
}
