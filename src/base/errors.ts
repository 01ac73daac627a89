/**
 * The cause of a {@link MonteGpuError}. Later versions may add codes.
 * - `bad-input`: an argument is outside what is allowed.
 * - `bad-data`: a snapshot or file is damaged, of another kind, or from a newer version.
 * - `limit`: the request is valid but larger than the device or the method allows.
 * - `stream-overlap`: a stream would run, or ran, into another one.
 * - `unfinished`: a loop on the device ended before its work was done.
 * - `shader`: WGSL did not compile.
 * - `validation`, `out-of-memory`, `device-lost`: WebGPU's own failures.
 * - `no-device`: no WebGPU adapter was found.
 * - `disposed`: the object was used after `dispose()`.
 */
export type ErrorCode =
  | 'bad-input'
  | 'bad-data'
  | 'limit'
  | 'stream-overlap'
  | 'unfinished'
  | 'shader'
  | 'validation'
  | 'out-of-memory'
  | 'device-lost'
  | 'no-device'
  | 'disposed';

/** Every error that montegpu raises. An aborted call rejects with its signal's reason instead. */
export class MonteGpuError extends Error {
  override readonly name = 'MonteGpuError';
  /** The cause, for programs. The message is for people and may be reworded. */
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}
