import { z } from 'zod';
import { writeMap } from '../../../engine/batch/map/map.js';
import { readRadars } from '../../../engine/formats/radars.js';
import { stamp } from '../../../engine/formats/results/basis.js';
import { task } from '../inputs.js';
import { filePath, withRadars } from '../requests.js';

const members = z.object({
  radar: z.string().optional().describe('Without it each pixel shows the worst of all.'),
  bounds: z.strictObject({ west: z.number(), south: z.number(), east: z.number(), north: z.number() }),
  resolutionArcsec: z.number(),
  heightM: z.number(),
  uDbwMhz: z.number().optional(),
  maxHeightM: z.number().optional(),
  heightStepM: z.number().optional(),
  crs: z.string().optional().describe('Of the map.'),
  out: filePath.describe('A .tif file.'),
  exclusion: filePath.optional().describe('A .geojson or .gpkg file for the exclusion zones.'),
  plot: filePath.optional().describe('A .png file.'),
  restart: z.boolean().optional().describe('Discards an interrupted run instead of resuming it.'),
});

export const mapTask = task({
  summary: 'An area map, with a true path for every pixel',
  body: withRadars.extend(members.shape),
  async run(body, inputs, control) {
    const settings = inputs.settings();
    const { radars, warnings } = await readRadars(inputs.table('radars'), inputs.read);
    const engine = await inputs.engine();
    const { files, landcover } = engine.terrain;
    inputs.requireOutput(body.out, ['tif', 'tiff'], [...files, ...(landcover?.files ?? [])]);
    inputs.requireOutput(body.exclusion, ['geojson', 'gpkg']);
    inputs.requireOutput(body.plot, ['png']);
    const map = await writeMap(engine, { ...members.parse(body), radars, settings, ...control });
    return { result: { ...stamp('map'), ...map, warnings: [...warnings, ...map.warnings] } };
  },
});
