/**
 * Runs pause by the clock, so on a fast device a short task would never pause in its middle. This makes each reading of the
 * clock leap ahead until a task is 2% done: every piece of work is then one sweep, and is followed by a pause.
 * `hear` must be given the lines of the log.
 */
export function hurryClock() {
  const now = performance.now.bind(performance);
  let [hurried, lead] = [true, 0];
  performance.now = () => now() + (lead += hurried ? 101 : 0);
  return {
    hear: (line) => (hurried = !/saved at ([2-9]|\d\d)%/.test(line)),
    restore: () => (performance.now = now),
  };
}
