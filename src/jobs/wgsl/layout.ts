// Where the numbers of a WGSL type lie in a buffer, by the rules of the section "Memory Layout" of its standard.
import type { Declaration } from '../../gpu/link.js';
import type { UserCode } from '../../user-code/user-code.js';

export type Scalar = 'f32' | 'i32' | 'u32';

export interface Member {
  name: string;
  offset: number;
  layout: TypeLayout;
}

export type TypeLayout = {
  /** In bytes. */
  size: number;
  align: number;
  /** How many numbers it holds. */
  count: number;
} & (
  | { scalar: Scalar }
  /** An array or a vector. An array whose length is left to the data has the length 0 here. */
  | { element: TypeLayout; length: number; stride: number }
  | { members: Member[] }
);

const MAX_DEPTH = 16;

const roundUp = (value: number, multiple: number): number => Math.ceil(value / multiple) * multiple;

/** Splits at the commas that are outside all angle brackets. */
function splitTypes(text: string): string[] {
  const parts = [''];
  let depth = 0;
  for (const letter of text) {
    depth += Number(letter === '<') - Number(letter === '>');
    if (letter === ',' && depth === 0) parts.push('');
    else parts[parts.length - 1] += letter;
  }
  return parts.filter(Boolean);
}

/** The layout of a uniform or storage variable of the user's. */
export function typeLayoutOf(user: UserCode, variable: Declaration): TypeLayout {
  const unknown = (part: string): never =>
    user.fail(
      variable,
      `has ${part} in its type; data can fill f32, i32, u32, and vectors, arrays and structs of them`,
    );
  const textOf = (name: string): string => user.declarations.find((other) => other.name === name)?.text ?? '';
  const valueOf = (name: string): string | undefined =>
    /^(?:alias|const)\b[^=]*=([^;]*)/.exec(textOf(name))?.[1].replace(/\s/g, '');

  const lengthOf = (product: string, depth: number): number =>
    product.split('*').reduce((length, factor) => {
      if (/^\d+[iu]?$/.test(factor)) return length * parseInt(factor);
      const value = depth < MAX_DEPTH && valueOf(factor);
      if (value) return length * lengthOf(value, depth + 1);
      return user.fail(variable, `has the length ${product}; write a number, a const or a product of those`);
    }, 1);

  function structOf(body: string, depth: number): TypeLayout {
    let [size, align, count] = [0, 4, 0];
    const members = splitTypes(body).map((text): Member => {
      const [, name, type] = /^(\w+):(.+)$/.exec(text) ?? unknown(text);
      const layout = sized(type, depth);
      const offset = roundUp(size, layout.align);
      [size, align, count] = [offset + layout.size, Math.max(align, layout.align), count + layout.count];
      return { name, offset, layout };
    });
    return members.length > 0 ? { size: roundUp(size, align), align, count, members } : unknown('an empty struct');
  }

  function resolve(type: string, depth: number): TypeLayout {
    if (/^[fiu]32$/.test(type)) return { size: 4, align: 4, count: 1, scalar: type as Scalar };
    if (depth > MAX_DEPTH) unknown(type);
    const [, digit, letter, inner] = /^vec([234])(?:([fiu])|<(\w+),?>)$/.exec(type) ?? [];
    if (digit) {
      const [length, element] = [Number(digit), sized(inner ?? `${letter}32`, depth)];
      return { size: 4 * length, align: length > 2 ? 16 : 8, count: length, element, length, stride: 4 };
    }
    const [item, product] = splitTypes(/^array<(.+)>$/.exec(type)?.[1] ?? '');
    if (item) {
      const [length, element] = [product ? lengthOf(product, 0) : 0, sized(item, depth)];
      const stride = roundUp(element.size, element.align);
      return { size: length * stride, align: element.align, count: length * element.count, element, length, stride };
    }
    const body = /^struct\b[^{]*\{([^}]*)/.exec(textOf(type))?.[1].replace(/\s/g, '');
    return body === undefined ? resolve(valueOf(type) ?? unknown(type), depth + 1) : structOf(body, depth);
  }

  function sized(type: string, depth: number): TypeLayout {
    const layout = resolve(type, depth + 1);
    return layout.count > 0 ? layout : unknown(`${type}, which has no length,`);
  }

  return resolve(/>\s*\w+\s*:([^;]*)/.exec(variable.text)?.[1].replace(/\s/g, '') ?? unknown('nothing'), 0);
}

/** Visits the numbers of a value at the byte `at`, in the order in which they are declared. */
export function visitNumbers(layout: TypeLayout, at: number, visit: (scalar: Scalar, at: number) => void): void {
  if ('scalar' in layout) visit(layout.scalar, at);
  else if ('members' in layout)
    for (const member of layout.members) visitNumbers(member.layout, at + member.offset, visit);
  else for (let i = 0; i < layout.length; i++) visitNumbers(layout.element, at + i * layout.stride, visit);
}
