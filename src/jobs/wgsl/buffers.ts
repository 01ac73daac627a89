// Fills the uniform and storage variables of a user's WGSL with data, as their types ask.
import { show } from '../../base/checks.js';
import { MonteGpuError } from '../../base/errors.js';
import type { Declaration } from '../../gpu/link.js';
import type { UserCode } from '../../user-code/user-code.js';
import type { Numbers } from '../files.js';
import { type TypeLayout, typeLayoutOf, type Member, type Scalar, visitNumbers } from './layout.js';
import type { DataSources } from './sources.js';

const RANGES: Record<Scalar, [min: number, max: number]> = {
  f32: [-3.4e38, 3.4e38],
  i32: [-(2 ** 31), 2 ** 31 - 1],
  u32: [0, 2 ** 32 - 1],
};
/** Rounding to f32 is worth a warning once it moves a value by this share of the range of all. */
const COARSE = 1e-3;
const MAX_BYTES = 2 ** 30;

/** Some data, and where in each row of the variable it goes. */
interface Part extends Member {
  numbers: Numbers;
}

function roundingWarning({ origin, values }: Numbers): string | undefined {
  let [min, max, shift] = [Infinity, -Infinity, 0];
  for (const value of values)
    [min, max, shift] = [
      Math.min(min, value),
      Math.max(max, value),
      Math.max(shift, Math.abs(Math.fround(value) - value)),
    ];
  if (min === max || shift <= COARSE * (max - min)) return undefined;
  const problem = `its values lie from ${min} to ${max}, and f32 moves them by up to ${shift.toPrecision(2)}`;
  return `${origin}: ${problem}; subtract a constant from them, or scale them`;
}

function write(view: DataView, { name, offset, layout, numbers }: Part, rows: number, stride: number): boolean {
  let [next, rounded] = [0, false];
  const visit = (scalar: Scalar, at: number): void => {
    const [value, [min, max]] = [numbers.values[next++], RANGES[scalar]];
    if (!(value >= min && value <= max && (scalar === 'f32' || Number.isInteger(value)))) {
      const allowed = `${name} takes ${scalar}: ${scalar === 'f32' ? 'numbers' : 'whole numbers'} from ${min} to ${max}`;
      throw new MonteGpuError('bad-input', `value ${next} of ${numbers.origin} is ${value}, and ${allowed}`);
    }
    rounded ||= scalar === 'f32';
    if (scalar === 'f32') view.setFloat32(at, value, true);
    else view.setUint32(at, value, true);
  };
  for (let row = 0; row < rows; row++) visitNumbers(layout, offset + row * stride, visit);
  return rounded;
}

function fill(user: UserCode, variable: Declaration, sources: DataSources): Uint32Array {
  const whole = typeLayoutOf(user, variable);
  const { name } = variable;
  // A variable that is no array is one row.
  const {
    element: row,
    length,
    stride,
  } = 'element' in whole ? whole : { element: whole, length: 1, stride: whole.size };

  function partsOf(members: readonly Member[], found: Map<string, Numbers>): Part[] {
    return members.map((member) => {
      const what = member.name === name ? '' : ` for its member ${member.name}`;
      const advice = `give a column or a key of that name, or ${member.name}=FILE`;
      const numbers = found.get(member.name) ?? user.fail(variable, `has no data${what}${sources.searched}; ${advice}`);
      return { ...member, numbers };
    });
  }
  const members = 'members' in row ? row.members : [];
  const names = members.map((member) => member.name);
  const byMember = members.length > 0 ? sources.membersIn(name, names) : undefined;
  const own = byMember ? new Map() : sources.find([name]);
  const parts =
    own.size > 0 || members.length === 0
      ? partsOf([{ name, offset: 0, layout: row }], own)
      : partsOf(members, new Map([...(byMember ?? []), ...sources.find(names.filter((key) => !byMember?.has(key)))]));

  const rows = length || Math.ceil(parts[0].numbers.values.length / parts[0].layout.count);
  for (const part of parts) checkShape(user, variable, part, rows, length === 0);
  if (rows * stride > MAX_BYTES) user.fail(variable, `takes more than ${MAX_BYTES / 2 ** 20} MiB`, 'limit');
  const words = new Uint32Array((rows * stride) / 4);
  for (const part of parts) {
    const warning = write(new DataView(words.buffer), part, rows, stride) && roundingWarning(part.numbers);
    if (warning) sources.warnings.add(warning);
  }
  return words;
}

/** The innermost length of a type, which is that of the last axis of its data. */
const widthOf = (layout: TypeLayout): number =>
  'element' in layout && layout.element.count > 1 ? widthOf(layout.element) : layout.count;

function checkShape(
  user: UserCode,
  variable: Declaration,
  { layout, numbers }: Part,
  rows: number,
  open: boolean,
): void {
  const { origin, shape, values, headings } = numbers;
  const has = `${origin} has ${shape.length > 1 ? `the shape ${shape.join(' × ')}` : `a list of ${values.length}`}`;
  const columns = headings ? ` (${headings.slice(0, 12).map(show).join(', ')})` : '';
  // Nothing else would show that a table has a column too many, such as the index that pandas writes.
  if (open && layout.count === 1 && headings && headings.length > 1) {
    const advice = `name the columns to take, or declare array<array<f32, ${headings.length}>>`;
    user.fail(variable, `takes one number a row, and ${has}${columns}; ${advice}`);
  }
  // A plain list is cut into rows only where the type says how many there are.
  const width = shape.length < 2 ? (open ? 1 : layout.count) : shape[shape.length - 1];
  const fits = [1, width].includes(layout.count) || width === widthOf(layout);
  if (values.length === 0 || values.length !== rows * layout.count || !fits) {
    const wanted =
      layout.count === 1
        ? `${rows || 'some'} number${rows === 1 ? '' : 's'}`
        : `${open ? '' : `${rows} `}rows of ${layout.count} numbers`;
    user.fail(variable, `takes ${wanted}, and ${has}${columns}`);
  }
}

/** What the library takes as `buffers`. */
export function buffersOf(user: UserCode, sources: DataSources): Record<string, Uint32Array> {
  const variables = user.declarations.filter(({ text }) => /^[^{]*\bvar\s*<\s*(uniform|storage)/.test(text));
  const buffers = Object.fromEntries(variables.map((variable) => [variable.name, fill(user, variable, sources)]));
  const [unused] = sources.unused;
  if (unused === undefined) return buffers;
  const declared = variables.length > 0 ? `; it has ${Object.keys(buffers).join(', ')}` : '';
  const problem = `data gives ${show(unused)}, and ${user.module.name} has no uniform or storage variable of that name`;
  throw new MonteGpuError('bad-input', problem + declared);
}
