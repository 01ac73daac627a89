// The byte format of everything that montegpu stores; docs/formats.md describes it.
import { refuse, show } from './checks.js';
import { MonteGpuError } from './errors.js';

const MAGIC = 'montegpu';
const PREFIX_BYTES = 16;

export interface Format {
  /** What the bytes hold, such as `rng`. */
  kind: string;
  /** The version that is written. Every earlier one must still be read. */
  version: number;
}

export interface Contents<Fields> {
  version: number;
  fields: Fields;
  blocks: Uint8Array<ArrayBuffer>[];
}

let crcTable: Uint32Array | undefined;

/** The CRC-32 of zip and PNG. */
export function crc32(bytes: Uint8Array): number {
  crcTable ??= Uint32Array.from({ length: 256 }, (_, byte) => {
    for (let bit = 0; bit < 8; bit++) byte = (byte >>> 1) ^ (byte & 1 ? 0xedb88320 : 0);
    return byte;
  });
  let crc = ~0;
  for (let i = 0; i < bytes.length; i++) crc = crcTable[(crc ^ bytes[i]) & 0xff] ^ (crc >>> 8);
  return ~crc >>> 0;
}

export function pack(format: Format, fields: object, blocks: ArrayBufferView[]): Uint8Array<ArrayBuffer> {
  const encoder = new TextEncoder();
  const header = encoder.encode(JSON.stringify({ ...format, blocks: blocks.map((block) => block.byteLength), fields }));
  const parts = [header, ...blocks.map((block) => new Uint8Array(block.buffer, block.byteOffset, block.byteLength))];
  const bytes = new Uint8Array(parts.reduce((size, part) => size + part.length, PREFIX_BYTES));
  let at = PREFIX_BYTES;
  for (const part of parts) {
    bytes.set(part, at);
    at += part.length;
  }
  const view = new DataView(bytes.buffer);
  bytes.set(encoder.encode(MAGIC));
  view.setUint32(12, header.length, true);
  view.setUint32(8, crc32(bytes.subarray(12)), true);
  return bytes;
}

/** Opens stored bytes. Each block is a copy, so it is aligned for any typed array. */
export function unpack<Fields>(format: Format, stored: Uint8Array | ArrayBuffer): Contents<Fields> {
  if (!ArrayBuffer.isView(stored) && !(stored instanceof ArrayBuffer)) refuse('a snapshot', 'a Uint8Array', stored);
  const bytes = ArrayBuffer.isView(stored)
    ? new Uint8Array(stored.buffer, stored.byteOffset, stored.byteLength)
    : new Uint8Array(stored);
  const fail = (reason: string): never => {
    throw new MonteGpuError('bad-data', `cannot open these ${bytes.length} bytes as a saved ${format.kind}: ${reason}`);
  };
  const decoder = new TextDecoder();
  if (bytes.length < PREFIX_BYTES || decoder.decode(bytes.subarray(0, 8)) !== MAGIC)
    fail('montegpu did not write them');
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  if (view.getUint32(8, true) !== crc32(bytes.subarray(12))) fail('they are damaged or cut short (wrong checksum)');

  let at = PREFIX_BYTES + view.getUint32(12, true);
  const header: Format & { blocks: number[]; fields: Fields } = JSON.parse(
    decoder.decode(bytes.subarray(PREFIX_BYTES, at)),
  );
  if (header.kind !== format.kind) fail(`they hold a ${show(header.kind)}`);
  if (header.version > format.version) {
    fail(`they have format version ${header.version}, and this montegpu reads up to ${format.version}; upgrade it`);
  }
  const blocks = header.blocks.map((size) => bytes.slice(at, (at += size)));
  return { version: header.version, fields: header.fields, blocks };
}
