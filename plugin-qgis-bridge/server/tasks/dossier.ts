import { z } from 'zod';
import { LANGUAGES, UNCERTAINTY } from '../../../engine/evidence/assumptions.js';
import { writeDossier } from '../../../engine/evidence/index.js';
import { readStationsAndRadars } from '../../../engine/formats/inputs.js';
import { stamp } from '../../../engine/formats/results/basis.js';
import { sourceOf, task } from '../inputs.js';
import { declaredMembers, filePath, table, withRadars } from '../requests.js';

const members = z.object({
  site: z.string(),
  radar: z.string(),
  out: filePath.describe('A new or empty folder.'),
  lang: z.enum(LANGUAGES).optional(),
  nonConfidential: z.boolean().optional(),
  date: z.string().optional().describe('YYYY-MM-DD; by default today.'),
  theirLossDb: z.number().optional(),
  compareDem: z.union([filePath, z.array(filePath)], 'give a path, or a list of paths').optional(),
  compareDemCrs: z.string().optional(),
  uncertainty: declaredMembers(UNCERTAINTY).strict().optional(),
});

export const dossierTask = task({
  summary: 'The evidence on one site and radar, as a PDF and a folder that can be recomputed',
  body: withRadars.extend({ stations: table.optional(), ...members.shape, measurements: table.optional() }),
  async run(body, inputs, control) {
    const { read } = inputs;
    const settings = inputs.settings();
    const tables = await readStationsAndRadars(inputs.table('stations'), inputs.table('radars'), read);
    const measurements = body.measurements === undefined ? undefined : sourceOf(body.measurements);
    const query = { ...members.parse(body), ...tables, measurements, read, settings, ...control };
    const dossier = await writeDossier(await inputs.engine(), query);
    const warnings = [...(tables.stations.warnings ?? []), ...dossier.warnings];
    return { result: { ...stamp('dossier-job'), ...dossier, warnings } };
  },
});
