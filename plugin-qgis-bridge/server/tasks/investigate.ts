import { z } from 'zod';
import { INVESTIGATE_OPTIONS, investigate } from '../../../engine/evidence/interference/investigate.js';
import { writeFileAtomically } from '../../../engine/formats/atomic.js';
import { formatBearingPlot } from '../../../engine/formats/figures/bearing-plot.js';
import { readOperatorsAndRadars } from '../../../engine/formats/inputs.js';
import { stamp } from '../../../engine/formats/results/basis.js';
import { formatInvestigationCsv, INVESTIGATION_TABLES } from '../../../engine/formats/results/investigation.js';
import { findRadar } from '../../../engine/rule/radars.js';
import { task } from '../inputs.js';
import { declaredMembers, filePath, table, withRadars } from '../requests.js';

const options = declaredMembers(INVESTIGATE_OPTIONS);

export const investigateTask = task({
  summary: 'Ranks the sites that could be disturbing a radar',
  body: withRadars.extend({
    stations: z.array(table).min(1).optional().describe('One for each operator.'),
    radar: z.string(),
    ...options.shape,
    out: filePath.optional().describe('A .csv file.'),
    list: z.enum(INVESTIGATION_TABLES).optional().describe('What the CSV holds; by default sites.'),
    plot: filePath.optional().describe('An .svg file.'),
  }),
  async run(body, inputs, control) {
    const { out, plot } = body;
    inputs.requireOutput(out, ['csv']);
    inputs.requireOutput(plot, ['svg']);
    const settings = inputs.settings();
    const { stations, radars } = await readOperatorsAndRadars(
      inputs.tables('stations'),
      inputs.table('radars'),
      inputs.read,
    );
    const query = { ...options.parse(body), stations, radar: findRadar(radars, body.radar), settings, ...control };
    const found = await investigate(await inputs.engine(), query);
    await control.checkpoint();
    if (plot !== undefined) writeFileAtomically(plot, formatBearingPlot(found));
    if (out !== undefined) writeFileAtomically(out, formatInvestigationCsv(found, body.list));
    return { result: { ...stamp('investigate'), ...found } };
  },
});
