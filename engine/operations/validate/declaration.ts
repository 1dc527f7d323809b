import type { Declaration } from '../common/operation.js';
import { choice, inputFolder } from '../common/parameters.js';
import { SUMMARY_FORMAT } from '../common/shared-parameters.js';

export const VALIDATE = {
  name: 'validate',
  title: "Run the ITU's validation examples",
  about: "run the ITU's validation examples for P.452; exit 1 on any difference",
  parameters: {
    folder: inputFolder('folder', "the ITU's validation_examples, or a folder that holds them", {
      isArgument: true,
      isRequired: true,
    }),
    csvEdition: choice('csv-edition', "of CSV examples in edition 17's layout, which edition 16's may be put in", [
      '17',
      '16',
    ]),
    format: SUMMARY_FORMAT,
  },
  outputs: { AGREES: { member: 'agrees', kind: 'switch', about: 'Every example was read, and agrees' } },
  examples: ['validate p452/matlab/validation_examples'],
} as const satisfies Declaration;
