import { stamp } from '../../files/json.js';
import type { Run } from '../common/operation.js';
import type { RADAR_MASK } from './declaration.js';
import { formatMaskPlot } from './plot.js';
import { radarMask } from './radar-mask.js';
import {
  CAUSES,
  formatRadarMaskCsv,
  formatRadarMaskJson,
  radarMaskBasisText,
  radarMaskSummary,
  rangeText,
} from './report.js';

export const run: Run<typeof RADAR_MASK> = async (given) => {
  const result = await radarMask(given);
  const open = result.stretches.find(({ verdict }) => verdict === 'undetermined');
  return {
    answer: () => ({ ...stamp('radar-mask'), ...result }),
    formats: {
      table: () => radarMaskSummary(result),
      csv: () => formatRadarMaskCsv(result),
      json: () => formatRadarMaskJson(result),
    },
    files: { plot: () => formatMaskPlot(result) },
    warnings: result.warnings,
    assumptions: radarMaskBasisText(result),
    undetermined: open && {
      code: 'undetermined',
      message: `a part of the band is undetermined. The first: ${rangeText(open)}, ${CAUSES[open.cause]}`,
    },
    hasObjection: given.strict && result.verdict === 'fail',
  };
};
