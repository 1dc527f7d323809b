import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { initWasm, Resvg } from '@resvg/resvg-wasm';

const packaged = (path: string): Buffer<ArrayBuffer> => readFileSync(createRequire(import.meta.url).resolve(path));

let ready: Promise<void> | undefined;

/** A figure as a PNG. It brings its own font, so it looks the same on every machine. */
export async function rasterise(svg: string): Promise<Uint8Array> {
  ready ??= initWasm(packaged('@resvg/resvg-wasm/index_bg.wasm'));
  await ready;
  const fontBuffers = ['DejaVuSans', 'DejaVuSans-Bold'].map((name) => packaged(`dejavu-fonts-ttf/ttf/${name}.ttf`));
  const renderer = new Resvg(svg, { font: { fontBuffers, defaultFontFamily: 'DejaVu Sans' } });
  const image = renderer.render();
  try {
    return image.asPng();
  } finally {
    image.free();
    renderer.free();
  }
}
