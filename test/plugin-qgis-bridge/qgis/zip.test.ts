import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { unzipSync } from 'fflate';
import { beforeAll, describe, expect, it } from 'vitest';
import { projectRoot, scratchFolder } from '../../support/shared.js';
import { buildZip, run } from './harness.js';

const scratch = scratchFolder();
const runtime = join(scratch, 'terra452/runtime');
const inputs = ['--radars', join(runtime, 'examples/radars.csv'), '--dem', join(runtime, 'dem-data')];
const command = join(runtime, 'dist/engine/cli/main.js');
const stations = join(runtime, 'examples/stations.csv');

describe("the plugin's zip", () => {
  let files: Record<string, Uint8Array>;

  beforeAll(async () => {
    files = unzipSync(readFileSync(await buildZip(scratch)));
    for (const [name, bytes] of Object.entries(files)) {
      mkdirSync(dirname(join(scratch, name)), { recursive: true });
      writeFileSync(join(scratch, name), bytes);
    }
  });

  it("has the one folder and metadata that QGIS's installer looks for", () => {
    const names = Object.keys(files);
    const { version } = JSON.parse(readFileSync(join(projectRoot, 'package.json'), 'utf8'));
    expect(names.filter((name) => !name.startsWith('terra452/'))).toEqual([]);
    expect(names.filter((name) => name.endsWith('metadata.txt'))).toEqual(['terra452/metadata.txt']);
    expect(Buffer.from(files['terra452/metadata.txt']).toString()).toContain(`\nversion=${version}\n`);
  });

  it('holds licences, but no native code, types or tools', () => {
    const names = Object.keys(files);
    expect(names.filter((name) => /\.(node|map|d\.ts|pyc)$|node_modules\/(vitest|typescript)\//.test(name))).toEqual(
      [],
    );
    expect(names.filter((name) => /\.(sh|bat|cmd|ps1|exe)$|runtime\/.*(\.py$|\/(bin|scripts)\/)/.test(name))).toEqual(
      [],
    );
    for (const licence of ['geotiff/LICENSE', 'proj4/LICENSE.md', 'dejavu-fonts-ttf/LICENSE', 'sql.js/LICENSE']) {
      expect(names).toContain(`terra452/runtime/node_modules/${licence}`);
    }
  });

  // Guards the pruning: these commands load their libraries, fonts and WebAssembly late.
  const land = join(scratch, 'land.geojson');
  const area = ['--bbox', '5.48,50.18,5.52,50.22', '--resolution', '10', '--height', '30'];
  it.each([
    ['check.xlsx', 'PK', ['check', stations, ...inputs, '--land', land, '--crs', 'EPSG:31370', '--out']],
    ['check.gpkg', 'SQLite', ['check', stations, ...inputs, '--out']],
    ['map.png', '\x89PNG', ['map', ...inputs, ...area, '--out', join(scratch, 'map.tif'), '--plot']],
  ])('writes %s with nothing but Node', async (name, signature, args) => {
    writeFileSync(land, '{"type":"Polygon","coordinates":[[[4,49],[7,49],[7,52],[4,52],[4,49]]]}');
    const out = join(scratch, name);
    const { code, output } = await run(process.execPath, [command, ...args, out], {});
    expect(code, output).toBe(0);
    expect(readFileSync(out, 'latin1').slice(0, signature.length)).toBe(signature);
  });

  it('writes a dossier with nothing but Node', async () => {
    const out = join(scratch, 'dossier');
    const pair = ['--site', 'Invented Ridge', '--radar', 'Invented Radar A'];
    const { code, output } = await run(
      process.execPath,
      [command, 'dossier', stations, ...inputs, ...pair, '--out', out],
      {},
    );
    expect(code, output).toBe(0);
    expect(readdirSync(out).filter((name) => name.endsWith('.pdf'))).toHaveLength(1);
  });
});
