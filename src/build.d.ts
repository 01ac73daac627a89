// What the build provides: see vite.config.ts and scripts/wgsl-plugin.js.

declare module '*.wgsl' {
  const module: import('./gpu/link.js').WgslModule;
  export default module;
}

declare const __VERSION__: string;
