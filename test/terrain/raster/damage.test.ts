import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync, inflateSync } from 'node:zlib';
import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { InputError } from '../../../engine/base/problems.js';
import { encodeTile } from '../../../engine/files/geotiff-write.js';
import { findRasters } from '../../../engine/terrain/raster/find.js';
import { decodeLzw, decodePackBits } from '../../../engine/terrain/raster/lzw.js';
import type { Band } from '../../../engine/terrain/raster/raster.js';
import { prepareReading, readWindow } from '../../../engine/terrain/raster/read.js';
import { samplesOf } from '../../../engine/terrain/raster/samples.js';
import { hasGdal, withGdal } from '../../support/gdal.js';
import { geoTiffOf, hgtOf, zipOf } from '../../support/raster-files.js';
import { scratchFolder } from '../../support/shared.js';

const folder = scratchFolder();
const runs = (numRuns: number) => ({ seed: 452, numRuns });
let files = 0;

/** The values of the raster's north-west part, or undefined after an error that names the file. */
async function outcomeOf(name: string, bytes: Uint8Array) {
  const path = join(folder, `${files++}-${name}`);
  writeFileSync(path, bytes);
  try {
    const [raster] = await findRasters([path]);
    await prepareReading([raster]);
    const [width, height] = [Math.min(raster.width, 100), Math.min(raster.height, 100)];
    return Buffer.from(readWindow(raster, { column: 0, row: 0, width, height }).buffer);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    expect(error.problems.map(({ file }) => file)).toEqual([path]);
    return undefined;
  } finally {
    rmSync(path);
  }
}

function damageTo(bytes: Buffer, from: number, to: number) {
  const edit = fc.tuple(fc.noBias(fc.integer({ min: from, max: to - 1 })), fc.integer({ min: 0, max: 255 }));
  return fc.array(edit, { minLength: 1, maxLength: 4 }).map((edits) => {
    const damaged = Buffer.from(bytes);
    for (const [at, value] of edits) damaged[at] = value;
    return damaged;
  });
}

async function expectSameOrNamed(name: string, sound: Buffer, damaged: fc.Arbitrary<Buffer>, numRuns: number) {
  const expected = await outcomeOf(name, sound);
  expect(expected).toBeDefined();
  const isSameOrNamed = async (bytes: Buffer) => (await outcomeOf(name, bytes))?.equals(expected as Buffer) ?? true;
  await fc.assert(fc.asyncProperty(damaged, isSameOrNamed), runs(numRuns));
}

const cutsOf = (bytes: Buffer) => fc.nat(bytes.length - 1).map((length) => bytes.subarray(0, length));

describe('damaged files', () => {
  const tiff = geoTiffOf({ noData: -9999 }, (x, y) => 300 + 200 * Math.sin(90 * x * y));
  const tile = hgtOf(1201, (column, row) => (column >> 6) + (row >> 6));

  it('a written raster reads back the same', async () => {
    const [side, value] = [fc.integer({ min: 1, max: 40 }), fc.float({ noNaN: true }).map((each) => each + 0)];
    const property = fc.asyncProperty(side, side, fc.array(value, { minLength: 1 }), async (width, height, values) => {
      const valueAt = (at: number) => values[at % values.length];
      const bytes = geoTiffOf({ width, height, x0: 0, y0: 0, dx: 1, dy: -1 }, (x, y) => valueAt(x - y * width));
      const expected = Float32Array.from({ length: width * height }, (_, at) => valueAt(at));
      expect(await outcomeOf('round-trip.tif', bytes)).toEqual(Buffer.from(expected.buffer));
    });
    await fc.assert(property, runs(40));
  });

  it.each([
    ['deflate.tif', tiff, 1000],
    ['N50E005.hgt.gz', gzipSync(tile), 0],
    ['N50E005.hgt.zip', zipOf({ 'N50E005.hgt': tile }), 0],
  ])('never give a wrong value where a checksum covers the data: %s', async (name, bytes, dataAt) => {
    const parts = [damageTo(bytes, dataAt, bytes.length), damageTo(bytes, bytes.length - 90, bytes.length)];
    await expectSameOrNamed(name, bytes, fc.oneof(...parts, cutsOf(bytes)), 80);
  });

  it('give values or a named error when the header is damaged', async () => {
    let named = 0;
    const property = fc.asyncProperty(damageTo(tiff, 0, 620), async (bytes) => {
      if ((await outcomeOf('header.tif', bytes)) === undefined) named++;
    });
    await fc.assert(property, runs(500));
    expect(named).toBeGreaterThan(150);
  });

  // TIFF 6.0, section 13: 7 7 7 8 8 7 7 6 6 is coded as Clear 7 258 8 8 258 6 6 End.
  it("decodes the standard's LZW example, and stops at an invalid code or too much data", () => {
    const packed = (...codes: number[]) => {
      const bits = codes.map((code) => code.toString(2).padStart(9, '0')).join('');
      return Uint8Array.from(bits.match(/.{1,8}/g) ?? [], (byte) => Number.parseInt(byte.padEnd(8, '0'), 2));
    };
    const example = packed(256, 7, 258, 8, 8, 258, 6, 6, 257);
    expect([...decodeLzw(example, 9)]).toEqual([7, 7, 7, 8, 8, 7, 7, 6, 6]);
    expect(() => decodeLzw(example, 8)).toThrow('too much data');
    expect(() => decodeLzw(packed(256, 7, 259), 9)).toThrow('invalid LZW code');
  });

  it('leaves alone big-endian floats whose predictor follows the standard', () => {
    const values = Float32Array.from({ length: 256 }, (_, at) => (at < 99 ? Number.NaN : at));
    const band = { blockWidth: 16, interleaved: 1, bits: 32, sampleKind: 'float', predictor: 3, littleEndian: false };
    expect(samplesOf(inflateSync(encodeTile([values], 16)), band as Band)).toEqual(values);
  });

  it('decodes PackBits runs and literals, within its bound', () => {
    expect([...decodePackBits(Uint8Array.of(254, 9, 128, 1, 4, 5), 5)]).toEqual([9, 9, 9, 4, 5]);
    expect(() => decodePackBits(Uint8Array.of(254, 9), 2)).toThrow('invalid');
  });
});

describe.skipIf(!hasGdal)('damaged files of every codec', () => {
  const codecs = ['NONE', 'LZW', 'PACKBITS', 'ZSTD', 'LERC', 'LERC_ZSTD'];
  beforeAll(() => {
    const source = geoTiffOf({ epsg: 31370, x0: 150_000, y0: 170_000, dx: 5, dy: -5 }, (x, y) => (x * y) % 977);
    writeFileSync(join(folder, 'source.tif'), source);
    const script = `
for number, codec in enumerate(given):
    options = ['COMPRESS=' + codec, 'BLOCKYSIZE=8', 'BIGTIFF=' + ['NO', 'YES'][number % 2]]
    gdal.Translate(codec + '.tif', 'source.tif', creationOptions=options, outputSRS='+proj=laea +lat_0=50 +lon_0=4 +datum=WGS84')`;
    withGdal(folder, script, codecs);
  });

  it.each(codecs)('give values or a named error, and a cut never changes a value: %s', async (codec) => {
    const bytes = readFileSync(join(folder, `${codec}.tif`));
    await expectSameOrNamed('cut.tif', bytes, cutsOf(bytes), 40);
    const damaged = fc.oneof(damageTo(bytes, 0, bytes.length), damageTo(bytes, 0, 900));
    await fc.assert(
      fc.asyncProperty(damaged, async (each) => void (await outcomeOf('damaged.tif', each))),
      runs(120),
    );
    // A codec with state must come through the damage unharmed.
    expect(await outcomeOf('sound.tif', bytes)).toEqual(
      await outcomeOf('sound.tif', readFileSync(join(folder, 'source.tif'))),
    );
  });
});
