/** Uniforms from a worker, which leaves the page free meanwhile. */
export function sampleInWorker(count, seed) {
  const worker = new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });
  return new Promise((resolve, reject) => {
    worker.onmessage = ({ data }) => (data.error ? reject(data.error) : resolve(data.values));
    worker.onerror = reject;
    worker.postMessage({ count, seed });
  }).finally(() => worker.terminate());
}
