import { instance, nativeAnnealer, runOurs } from '../annealing.js';

/** The runs of each graph in a round. The time to a target scatters widely, and G22 takes seconds. */
const RUNS = { G1: 8, G11: 8, G43: 8, G22: 1 };
const SECONDS = 60;

/** Its rate is one over the geometric mean of the graphs' mean times. Every run has a new seed. */
async function side(device, run) {
  const problems = [];
  for (const [name, runs] of Object.entries(RUNS)) {
    const options = instance(name);
    // This compiles the shaders, and gives the temperatures.
    const { inputs } = await runOurs(device, { ...options, seconds: 0.05 });
    problems.push({ runs, options, inputs });
  }
  let seed = 0;
  return {
    async rate() {
      let product = 1;
      for (const { runs, options, inputs } of problems) {
        let seconds = 0;
        for (let k = 0; k < runs; k++) seconds += await run({ ...options, seconds: SECONDS, seed: seed++ }, inputs);
        product *= seconds / runs;
      }
      return product ** (-1 / problems.length);
    },
  };
}

export default function rows(device) {
  // A miss of the peer counts as a hit at the limit, and one of ours as no hit ever.
  function theirs() {
    const run = nativeAnnealer();
    return side(device, (options, inputs) => run(options, inputs).seconds);
  }
  const ours = () =>
    side(device, async (options) => {
      const { value, seconds } = await runOurs(device, options);
      return value < options.target ? Infinity : seconds;
    });
  return [{ work: 'Time to the best-known cut of G1, G11, G22, G43', peer: 'plain C++', target: 1, ours, theirs }];
}
