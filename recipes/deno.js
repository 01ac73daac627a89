// deno run --unstable-webgpu deno.js
import { createRng, ranlux, uniform } from 'montegpu';

const device = await (await navigator.gpu.requestAdapter()).requestDevice();
const rng = await createRng(device, { generator: ranlux({ level: 4 }), seed: 42, streams: 64 });
console.log((await rng.sample(uniform(), 1000)).join('\n'));
device.destroy();
