/** The bit pattern of the nearest f32, for a list of words that a shader reads as a struct. */
export function floatBits(value: number): number {
  return new Uint32Array(Float32Array.of(value).buffer)[0];
}
