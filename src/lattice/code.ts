// A user's WGSL for a lattice: the energies of a vector model, and observables.
import check from '../../shaders/lattice/probes/check.wgsl';
import { MonteGpuError } from '../base/errors.js';
import { compile } from '../gpu/kernel.js';
import { using, type WgslModule } from '../gpu/link.js';
import { checkNames } from '../runner/options.js';
import { UserCode } from '../user-code/user-code.js';
import type { ModelBase } from './spins/model.js';

const MAX_OBSERVABLES = 64;
const OWN = 'lattice_own_';

/** The code with a prefix on each of `names`, so that it can share a shader with any of the library's. */
function prefixed(code: string, names: ReadonlySet<string>): string {
  const rename = (text: string, isMember: (rest: string) => boolean): string =>
    text.replace(/(?<![\w@]|\.\s*)[a-z_]\w*/gi, (name, at: number) =>
      names.has(name) && !isMember(text.slice(at + name.length)) ? OWN + name : name,
    );
  return code
    .split(/(\bstruct\s+\w+\s*\{[^}]*\})/)
    .map((part, i) => rename(part, (rest) => i % 2 === 1 && /^\s*:/.test(rest)))
    .join('');
}

export class LatticeCode {
  /** The functions of a site, each of which is an observable. */
  readonly observables: string[];
  readonly #user: UserCode;
  readonly #module: WgslModule;
  /** Declares `LatticeSpin`, and `own_spin`, which makes one of four components. */
  readonly #spin: WgslModule;
  readonly #hasEnergies: boolean;

  constructor(text: unknown, model: ModelBase) {
    const user = (this.#user = new UserCode('code', text));
    const length = model.states > 0 ? 1 : model.components;
    const type = length === 1 ? 'f32' : `vec${length}f`;
    user.define('LatticeSpin', type);
    for (const declaration of user.declarations) {
      if (/^[^{]*\b(var|override)\b/.test(declaration.text))
        user.fail(declaration, 'is a variable outside a function; the code of a lattice can have only constants');
    }
    const functions = user.declarations.flatMap(({ name }) => user.find(name) ?? []);
    const ofSite = functions.filter(({ parameters }) => parameters.join() === 'LatticeSite');
    const called = (name: string): boolean =>
      functions.some((other) => other.name !== name && other.mentions.has(name));
    // A helper may return anything, but a function that nothing calls is meant to be an observable.
    const observables = ofSite.filter(({ name, result }) => result === 'f32' || !called(name));
    for (const { name } of observables) user.expect(`fn ${name}(site: LatticeSite) -> f32`);
    this.observables = checkNames(
      'the observables of code',
      observables.map(({ name }) => name),
      [],
      0,
    );
    if (observables.length > MAX_OBSERVABLES)
      user.fail(observables[MAX_OBSERVABLES], `is one observable too many; there can be ${MAX_OBSERVABLES}`);

    const energies = functions.filter(({ name }) => name === 'pair_energy' || name === 'site_energy');
    this.#hasEnergies = model.takesCode === true;
    if (this.#hasEnergies) user.expect(`fn pair_energy(a: ${type}, b: ${type}) -> f32`);
    if (this.#hasEnergies && user.find('site_energy')) user.expect(`fn site_energy(s: ${type}) -> f32`);
    const unused = !this.#hasEnergies && energies.find(({ name }) => !called(name) && !this.observables.includes(name));
    if (unused) user.fail(unused, `would not be used by ${model.name}; the model that takes it is vector`);
    if (!this.#hasEnergies && observables.length === 0)
      throw new MonteGpuError(
        'bad-input',
        'the WGSL in code must declare an observable: fn NAME(site: LatticeSite) -> f32',
      );

    const ownSpin = `fn own_spin(spin: vec4f) -> LatticeSpin { return spin.${'xyzw'.slice(0, length)}; }`;
    this.#spin = { name: 'the spin', code: `alias LatticeSpin = ${type};\n${ownSpin}` };
    const names = new Set(user.declarations.map(({ name }) => name));
    this.#module = { name: 'code', code: prefixed(user.module.code, names), needs: [this.#spin] };
  }

  /** Rejects if the code does not compile. */
  check(device: GPUDevice): Promise<void> {
    const { module } = this.#user;
    const code = `${module.code}\n@compute @workgroup_size(1) fn lattice_check() {}`;
    return compile(device, using({ ...module, code }, check, this.#spin)).ready;
  }

  /** Declares `pair_term` and `own_term` of shaders/lattice/graph/vector-energies.wgsl. */
  get energies(): WgslModule {
    const own = this.#user.find('site_energy') ? `${OWN}site_energy(own_spin(spin))` : '0.0';
    const code = `fn pair_term(weight: f32, a: vec4f, b: vec4f) -> f32 { return -weight * ${OWN}pair_energy(own_spin(a), own_spin(b)); }
fn own_term(spin: vec4f) -> f32 { return ${own}; }`;
    return { name: 'the energies', code, needs: [this.#module] };
  }

  /** Declares `own_terms` of shaders/lattice/probes/own.wgsl. */
  get terms(): WgslModule {
    const cases = Array.from({ length: Math.ceil(this.observables.length / 4) }, (_, channel) => {
      const names = [0, 1, 2, 3].map((i) => this.observables[4 * channel + i]);
      return `if (channel == ${channel}u) { return vec4f(${names.map((name) => (name ? `${OWN}${name}(site)` : '0.0'))}); }`;
    });
    const code = `fn own_terms(site: LatticeSite, channel: u32) -> vec4f {\n${cases.join('\n')}\nreturn vec4f(); }`;
    return { name: 'the observables', code, needs: [this.#module] };
  }
}
