import { MonteGpuError } from '../../base/errors.js';

interface Naming {
  plan<T>(call: () => T): T;
  run<T extends { warnings: string[] }>(call: () => Promise<T>): Promise<T>;
}

/** Calls the library, which knows the WGSL only as `code`, and puts the name of its file in what that says. */
export function namingFile(name = 'code'): Naming {
  const inFile = (message: string): string =>
    message.replace(/(?<![\w./\\-])code(?=:\d)|(?<=WGSL in )code\b/g, () => name);
  function explain(error: unknown): never {
    if (!(error instanceof MonteGpuError)) throw error;
    // WGSL of the user's own that does not compile is bad input, which another try would not cure.
    const own = error.code === 'shader' && /\bcode:\d/.test(error.message);
    throw new MonteGpuError(own ? 'bad-input' : error.code, inFile(error.message), { cause: error });
  }
  return {
    plan(call) {
      try {
        return call();
      } catch (error) {
        return explain(error);
      }
    },
    async run(call) {
      const result = await call().catch(explain);
      return { ...result, warnings: result.warnings.map(inFile) };
    },
  };
}
