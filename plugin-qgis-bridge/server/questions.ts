// The routes that are answered at once, on the thread that serves requests.

import { z } from 'zod';
import { probe } from '../../engine/batch/probe.js';
import { profileSceneOf } from '../../engine/formats/figures/profile-scene.js';
import { readRadars } from '../../engine/formats/radars.js';
import { stamp } from '../../engine/formats/results/basis.js';
import { intermediatesOf } from '../../engine/formats/results/intermediates.js';
import type { Question } from './inputs.js';
import { onTerrain, terminal, withRadars } from './requests.js';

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
};
