// The routes that are answered at once, on the thread that serves requests.

import { z } from 'zod';
import { probe } from '../../engine/batch/probe.js';
import { MASK_OPTIONS, type RadarMaskQuery, radarMask } from '../../engine/evidence/interference/radar-mask.js';
import { writeFileAtomically } from '../../engine/formats/atomic.js';
import { formatMaskPlot } from '../../engine/formats/figures/mask-plot.js';
import { profileSceneOf } from '../../engine/formats/figures/profile-scene.js';
import { readRadars } from '../../engine/formats/radars.js';
import { stamp } from '../../engine/formats/results/basis.js';
import { intermediatesOf } from '../../engine/formats/results/intermediates.js';
import { formatRadarMaskCsv } from '../../engine/formats/results/radar-mask.js';
import { type Question, sourceOf } from './inputs.js';
import { declaredMembers, filePath, onTerrain, read, table, terminal, withRadars } from './requests.js';

const maskOptions = declaredMembers(Object.assign({}, ...Object.values(MASK_OPTIONS)));

const question = <Body>(described: Question<Body>): Question => described as unknown as Question;

export const QUESTIONS: Readonly<Record<string, Question>> = {
  path: question({
    summary: 'One path, with its profile and every intermediate value',
    body: onTerrain.extend({ from: terminal, to: terminal, frequencyMhz: z.number() }),
    async answer({ from, to, frequencyMhz }, inputs) {
      const settings = inputs.settings();
      const engine = await inputs.engine();
      const path = engine.path({ from, to, frequencyMhz, settings });
      const drawn = path.lossDb === null ? {} : { scene: profileSceneOf(path), intermediates: intermediatesOf(path) };
      return { ...stamp('path'), terrain: engine.terrain, warnings: engine.warnings, ...path, ...drawn };
    },
  }),

  probe: question({
    summary: 'The loss and the allowed U from a place towards each radar',
    body: withRadars.extend({ at: terminal }),
    async answer({ at }, inputs) {
      const settings = inputs.settings();
      const { radars, warnings } = await readRadars(inputs.table('radars'), inputs.read);
      const engine = await inputs.engine();
      return {
        ...stamp('probe'),
        terrain: engine.terrain,
        warnings: [...engine.warnings, ...warnings, ...engine.groundWarnings(radars)],
        ...probe(engine, { at, radars, settings }),
      };
    },
  }),

  'radar-mask': question({
    summary: "A radar's measured spectrum against its mask",
    body: z.strictObject({
      spectrum: table,
      ...maskOptions.shape,
      read: read.optional(),
      out: filePath.optional().describe('A .csv file.'),
      plot: filePath.optional().describe('An .svg file.'),
    }),
    async answer(body, inputs) {
      const { spectrum, out, plot } = body;
      inputs.requireOutput(out, ['csv'], [spectrum]);
      inputs.requireOutput(plot, ['svg'], [spectrum]);
      const query = { ...maskOptions.parse(body), spectrum: sourceOf(spectrum), read: body.read };
      const result = await radarMask(query as RadarMaskQuery);
      if (plot !== undefined) writeFileAtomically(plot, formatMaskPlot(result));
      if (out !== undefined) writeFileAtomically(out, formatRadarMaskCsv(result));
      return { ...stamp('radar-mask'), ...result };
    },
  }),
};
