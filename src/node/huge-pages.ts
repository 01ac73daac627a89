// The first touch of a large result costs a page fault for every 4 KiB, which can take several times as long as making the
// values. Linux gives pages of 2 MiB to memory that asks for them. Elsewhere, or without `koffi`, this does nothing.

const HUGE_PAGE = 2 ** 21;
const MADV_HUGEPAGE = 14;

type Adviser = (array: ArrayBufferView) => void;

async function load(): Promise<Adviser> {
  const { default: koffi } = await import('koffi');
  const madvise = koffi.load('libc.so.6').func('int madvise(uintptr_t, size_t, int)');
  // If this runtime cannot give an array's address, it fails here and not in a sample.
  koffi.address(new Uint8Array(1024));
  return (array) => {
    if (array.byteLength < 2 * HUGE_PAGE) return;
    // Only whole pages within the array are named. It is mere advice, so a refusal does not matter.
    const address = Number(koffi.address(array));
    const start = Math.ceil(address / HUGE_PAGE) * HUGE_PAGE;
    madvise(start, Math.floor((address + array.byteLength - start) / HUGE_PAGE) * HUGE_PAGE, MADV_HUGEPAGE);
  };
}

const nothing: Adviser = () => undefined;
let loaded: Promise<Adviser> | undefined;

/** A function that asks for huge pages under an array that is about to be filled. */
export const hugePageAdviser = async (): Promise<Adviser> =>
  process.platform === 'linux' ? (loaded ??= load().catch(() => nothing)) : nothing;
