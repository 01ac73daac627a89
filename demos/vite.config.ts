// The demos import 'montegpu' by name, which Vite resolves through the exports of package.json to dist/.
import { defineConfig } from 'vite';

export default defineConfig({
  base: './',
  cacheDir: '../.cache/demos',
  build: { target: 'es2022', emptyOutDir: true },
});
