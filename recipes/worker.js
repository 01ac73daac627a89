import { createRng, uniform } from 'montegpu';

// A device cannot be sent to a worker, so the worker opens its own.
self.onmessage = async ({ data: { count, seed } }) => {
  try {
    const device = await (await navigator.gpu.requestAdapter()).requestDevice();
    const values = await (await createRng(device, { seed })).sample(uniform(), count);
    self.postMessage({ values }, [values.buffer]);
  } catch (error) {
    self.postMessage({ error });
  }
};
