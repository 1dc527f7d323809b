/** Time and peak memory of reading invented tables, each in a process of its own: `node dist/scripts/bench-tables.js`. */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { writeFileAtomically } from '../engine/base/atomic.js';
import { type Column, formatCsv } from '../engine/files/table/write.js';
import { formatXlsx } from '../engine/files/table/xlsx-write.js';
import { readPaths } from '../engine/inputs/paths.js';
import { readStations } from '../engine/inputs/stations/annex1.js';

const varying = (name: string, from: number, span: number, decimals: number, salt = 1): Column<number> => ({
  name,
  decimals,
  value: (row) => Number((from + ((row * salt * 0.618034) % 1) * span).toFixed(decimals)),
});
const constant = (name: string, value: string | number): Column<number> => ({ name, value: () => value });
const terminal = (prefix: string, salt: number): Column<number>[] => [
  varying(`${prefix}lon`, 3, 3, 6, salt),
  varying(`${prefix}lat`, 50, 1, 6, salt + 1),
  varying(`${prefix}height_m`, 10, 40, 1, salt + 2),
];
const series = (count: number, from: number, span: number): Column<number>[] =>
  Array.from({ length: count }, (_, i) => varying('', from, span, 1, i));

const TABLES = {
  stations: [
    { name: 'site', value: (row) => `S${Math.floor(row / 3)}` },
    ...terminal('', 1),
    constant('frequency_mhz', 2655),
    constant('bandwidth_mhz', 20),
    constant('eirp_dbw', 32),
    ...[...series(57, 0, 30), ...series(41, -60, 20)],
    constant('service_date', '01/02/2027'),
  ],
  paths: [
    { name: 'id', value: (row) => `P${row}` },
    ...[...terminal('tx_', 1), ...terminal('rx_', 4)],
    constant('frequency_mhz', 2700),
  ],
} satisfies Record<string, Column<number>[]>;

async function measure(kind: string, path: string): Promise<void> {
  const [baseBytes, startMs] = [process.memoryUsage().rss, performance.now()];
  await (kind === 'paths' ? readPaths(path) : readStations(path));
  const seconds = (performance.now() - startMs) / 1000;
  const peakMb = (process.resourceUsage().maxRSS * 1024 - baseBytes) / 1e6;
  console.log(`${seconds.toFixed(2)} s, ${peakMb.toFixed(0)} MB above Node's own`);
}

async function run(folder: string): Promise<void> {
  for (const [kind, count, format] of [
    ['stations', 30_000, 'csv'],
    ['stations', 300_000, 'csv'],
    ['stations', 30_000, 'xlsx'],
    ['paths', 30_000, 'csv'],
    ['paths', 300_000, 'csv'],
    ['paths', 30_000, 'xlsx'],
    ['paths', 300_000, 'xlsx'],
  ] as const) {
    const [path, columns, rows] = [join(folder, 'table'), TABLES[kind], new Array(count).keys()];
    writeFileAtomically(
      path,
      format === 'csv' ? formatCsv(columns, rows) : await formatXlsx([{ name: kind, columns, rows }]),
    );
    const result = execFileSync(process.execPath, [fileURLToPath(import.meta.url), kind, path], { encoding: 'utf8' });
    console.log(`${count} ${kind}, ${format}, ${(statSync(path).size / 1e6).toFixed(0)} MB: ${result.trim()}`);
  }
}

const [kind, path] = process.argv.slice(2);
if (path !== undefined) await measure(kind, path);
else {
  const folder = mkdtempSync(join(tmpdir(), 'terra452-bench-'));
  await run(folder).finally(() => rmSync(folder, { recursive: true }));
}
