/** What a device is, as results record it. */
export interface DeviceInfo {
  name: string;
  /** Whether it runs on the CPU. */
  software: boolean;
}

/** Names a device or an adapter, and tells whether it is a software one. */
export function describeDevice(source: GPUDevice | GPUAdapter): DeviceInfo {
  const info = ('info' in source ? source.info : source.adapterInfo) as GPUAdapterInfo | undefined;
  const { vendor = '', architecture = '', device = '', description = '' } = info ?? {};
  // llvmpipe under Dawn does not report itself as a fallback adapter.
  const emulator = /llvmpipe|lavapipe|softpipe|swiftshader|basic render/i.exec(
    [architecture, device, description].join(),
  );
  const name = emulator?.[0].toLowerCase() ?? (device || description || `${vendor} ${architecture}`);
  return { name: name.trim() || 'unknown', software: emulator !== null || info?.isFallbackAdapter === true };
}
