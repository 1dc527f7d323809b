import { statSync } from 'node:fs';
import { extname } from 'node:path';
import { causeOf, InputError, type Problem } from '../../base/problems.js';
import { quoted } from '../../base/text.js';
import { Report } from '../../files/table/report.js';
import { OBSTACLE_KINDS } from '../../obstacles/assumptions.js';
import {
  type ObstacleCounts,
  type ObstacleReadOptions,
  type Obstacles,
  PolygonPacker,
} from '../../obstacles/polygons.js';
import { LayerReader } from './features.js';
import { geoJsonLayer } from './geojson.js';
import { useGeoPackage } from './geopackage.js';
import { Damaged, type Layer } from './layer.js';
import { shapefileLayer, shapefileParts, zippedLayers } from './shapefile.js';

/** `FILE`, or `FILE|layername=NAME` as QGIS writes it. */
function sourceOf(given: string): { file: string; layerName: string | undefined } {
  const [, file = given, layerName] = /^(.*?)\|layername=(.*)$/s.exec(given) ?? [];
  return { file, layerName };
}

const formatOf = (file: string): string => extname(file).toLowerCase();

/** A file and those beside it that are read with it. */
const filesOf = (file: string): string[] =>
  formatOf(file) === '.shp' ? (Object.values(shapefileParts(file)) as string[]) : [file];

/** Changes when a file does, or the way to read them. */
export function obstaclesFingerprint(sources: readonly string[], options: ObstacleReadOptions): string {
  const marks = sources.map((source) => {
    const { file } = sourceOf(source);
    try {
      return [...filesOf(file), `${file}-wal`].map((path) => {
        const stats = statSync(path, { throwIfNoEntry: false });
        return [stats?.ino, stats?.size, stats?.mtimeMs, stats?.ctimeMs];
      });
    } catch {
      // Reading it says what is wrong.
      return null;
    }
  });
  return JSON.stringify([sources, options, marks]);
}

async function useLayers(file: string, use: (layers: Layer[], others: string[]) => void): Promise<void> {
  if (statSync(file).isDirectory()) throw new Damaged('it is a folder; give each file');
  const format = formatOf(file);
  if (format === '.gpkg') await useGeoPackage(file, use);
  else if (format === '.zip') use(await zippedLayers(file), []);
  else if (format === '.shp') use([shapefileLayer(file)], []);
  else if (format === '.geojson' || format === '.json') use([geoJsonLayer(file)], []);
  else throw new Damaged('its name must end in .geojson, .json, .gpkg, .shp or .zip');
}

async function readSource(
  source: string,
  options: ObstacleReadOptions,
  packer: PolygonPacker,
  counts: ObstacleCounts,
): Promise<Problem[]> {
  const { file, layerName } = sourceOf(source);
  const report = new Report(file);
  const before = { ...counts };
  try {
    await useLayers(file, (layers, others) => {
      const chosen = layers.filter(({ name }) => layerName === undefined || name === '' || name === layerName);
      const names = layers.map(({ name }) => quoted(name)).join(', ');
      if (layers.length === 0) throw new Damaged('it has no layer of polygons');
      if (chosen.length === 0) throw new Damaged(`it has no polygon layer ${quoted(layerName ?? '')}, but ${names}`);
      if (layerName === undefined && layers.length + others.length > 1) {
        const unused = others.length === 0 ? '' : `, and not ${others.map(quoted).join(', ')}`;
        const message = `its polygon layers are all used: ${names}${unused}. For one, give "FILE|layername=NAME"`;
        report.warn({ code: 'obstacle-layers', message });
      }
      for (const layer of chosen) new LayerReader(file, layer, options, report).read(packer, counts);
    });
  } catch (error) {
    if (!(error instanceof Damaged) && (error as NodeJS.ErrnoException).code === undefined) throw error;
    throw new InputError({ code: 'bad-obstacles', file, message: `cannot read the obstacles: ${causeOf(error)}` });
  }
  const warnings = report.close();
  counts.files.push(...filesOf(file).filter((path) => !counts.files.includes(path)));
  if (counts.buildings + counts.trees > before.buildings + before.trees) return warnings;
  if (counts.leftOut === before.leftOut)
    return [...warnings, { code: 'no-obstacles', file, message: 'it holds no features' }];
  throw new InputError([{ code: 'bad-obstacles', file, message: 'none of its features can be used' }, ...warnings]);
}

/** Buildings and trees as polygons, from GeoJSON, GeoPackage or Shapefile (also zipped), for `Engine.open`. */
export async function readObstacles(
  files: string | readonly string[],
  options: ObstacleReadOptions = {},
): Promise<Obstacles> {
  if (options.kind !== undefined && !OBSTACLE_KINDS.includes(options.kind)) {
    throw new InputError({ code: 'bad-option', field: 'kind', message: `give ${OBSTACLE_KINDS.join(' or ')}` });
  }
  const sources = [...new Set([files].flat())];
  const fingerprint = obstaclesFingerprint(sources, options);
  const packer = new PolygonPacker();
  const counts: ObstacleCounts = {
    files: [],
    readWith: { ...options },
    buildings: 0,
    trees: 0,
    withoutHeight: 0,
    leftOut: 0,
  };
  const warnings: Problem[] = [];
  for (const source of sources) warnings.push(...(await readSource(source, options, packer, counts)));
  // Options that are printed or compared as JSON must not spell out millions of vertices.
  const obstacles = { ...counts, warnings, fingerprint, packed: packer.finish() };
  return Object.defineProperty(obstacles, 'packed', { enumerable: false });
}
