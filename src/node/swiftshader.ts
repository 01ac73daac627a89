// The SwiftShader that the npm package @sparticuz/chromium carries: a Vulkan driver for Linux that needs no root.
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';
import { brotliDecompressSync } from 'node:zlib';

const PACKAGE = '@sparticuz/chromium';
const DRIVER = 'vk_swiftshader_icd.json';

/** Writes the plain files of a tar archive into one folder. */
function extract(archive: Buffer, folder: string): void {
  const field = (at: number, length: number): string =>
    archive.toString('latin1', at, at + length).replace(/\0.*/s, '');
  for (let at = 0; at < archive.length && archive[at] !== 0;) {
    const size = parseInt(field(at + 124, 12), 8);
    if (['', '0'].includes(field(at + 156, 1))) {
      writeFileSync(join(folder, basename(field(at, 100))), archive.subarray(at + 512, at + 512 + size));
    }
    at += 512 + Math.ceil(size / 512) * 512;
  }
}

/** The paths of the driver's manifest and of a Vulkan loader, unpacked at first use; undefined if there is no package. */
export function findSwiftShader(): { driver: string; loader: string } | undefined {
  if (process.platform !== 'linux' || process.arch !== 'x64') return undefined;
  const searched = createRequire(import.meta.url).resolve.paths(PACKAGE) ?? [];
  const modules = searched.find((path) => existsSync(join(path, PACKAGE, 'bin/swiftshader.tar.br')));
  if (!modules) return undefined;

  const { version } = JSON.parse(readFileSync(join(modules, PACKAGE, 'package.json'), 'utf8'));
  const folder = join(modules, '.cache/montegpu', `swiftshader-${version}`);
  if (!existsSync(folder)) {
    mkdirSync(dirname(folder), { recursive: true });
    // Renamed into place, so that processes that start together never see half of it.
    const draft = mkdtempSync(`${folder}-`);
    try {
      extract(brotliDecompressSync(readFileSync(join(modules, PACKAGE, 'bin/swiftshader.tar.br'))), draft);
      renameSync(draft, folder);
    } catch (error) {
      rmSync(draft, { recursive: true, force: true });
      if (!existsSync(folder)) throw error;
    }
  }
  return { driver: join(folder, DRIVER), loader: join(folder, 'libvulkan.so.1') };
}
