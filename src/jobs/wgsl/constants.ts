// Gives other values to the constants of a user's WGSL, and leaves every line where it was.
import { checkNumber, show } from '../../base/checks.js';
import { MonteGpuError } from '../../base/errors.js';
import type { UserCode } from '../../user-code/user-code.js';

const LITERAL = /^-?\s*(?:(\d+)([iu]?)|(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?(f?))$/i;

export function withConstants(user: UserCode, constants: Record<string, unknown>): string {
  const { name: fileName, code } = user.module;
  const lines = code.split('\n');
  const declared = user.declarations.filter(({ text }) => /^const\s/.test(text));
  for (const [name, given] of Object.entries(constants)) {
    const declaration = declared.find((other) => other.name === name);
    if (!declaration) {
      const others = declared.length > 0 ? `; it has ${declared.map((other) => other.name).join(', ')}` : '';
      throw new MonteGpuError('bad-input', `${fileName} has no const ${show(name)} outside its functions${others}`);
    }
    const value = checkNumber(`the constant ${name}`, given);
    const pattern = RegExp(`(\\bconst\\s+${name}\\s*(?::\\s*([fiu]32)\\s*)?=\\s*)([^;]*?)\\s*;`, 'g');
    const found = [...lines[declaration.line - 1].matchAll(pattern)];
    const [, head, type, old = ''] = found.length === 1 ? found[0] : [];
    const [literal, whole, wholeSuffix, floatSuffix] = LITERAL.exec(old) ?? [];
    if (!type && !literal) user.fail(declaration, `can be set only if it stands on one line, as const ${name} = 1.5;`);
    const integer = type ? type !== 'f32' : whole !== undefined;
    if (integer && !Number.isSafeInteger(value))
      user.fail(declaration, `is a whole number, so it cannot be ${value}; declare it with a decimal point`);
    const digits = integer || /[.e]/.test(String(value)) ? String(value) : `${value}.0`;
    const suffix = type ? '' : (wholeSuffix ?? floatSuffix);
    lines[declaration.line - 1] = lines[declaration.line - 1].replace(pattern, () => `${head}${digits}${suffix};`);
  }
  return lines.join('\n');
}
