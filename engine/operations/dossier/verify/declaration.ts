import type { Declaration } from '../../common/operation.js';
import {
  group,
  inputFile,
  inputFolder,
  outputFile,
  raster,
  table,
  text,
  toggle,
  under,
} from '../../common/parameters.js';
import { WHOLE_READING } from '../../common/reading-parameters.js';
import { SUMMARY_FORMAT } from '../../common/shared-parameters.js';
import { DOWNLOAD } from '../../common/terrain-parameters.js';

export const VERIFY = {
  name: 'verify',
  title: 'Verify a dossier',
  about: "check a dossier's hashes and recompute its results; exit 1 on any difference",
  parameters: {
    folder: inputFolder('folder', 'the dossier', { isArgument: true, isRequired: true }),
    format: SUMMARY_FORMAT,
    redraw: outputFile('redraw', 'draw the PDF afresh from the verified numbers', ['pdf'], { heading: 'Output' }),
    strict: toggle('strict', "exit 3 where the PDF's pages could not be compared", { isCommandOnly: true }),
    ...under('What the dossier was made from', {
      dem: raster('dem', 'elevation file or folder, to cut the profiles again', { isList: true }),
      demCrs: text('dem-crs', 'system of elevation files that name none', { placeholder: 'crs' }),
      ...DOWNLOAD,
      surface: raster('surface', 'the surface model, to cut the corridors of obstacles again', { isList: true }),
      obstacles: inputFile('obstacles', 'the polygons of buildings and trees, likewise', { isList: true }),
      compareDem: raster('compare-dem', 'the second terrain model', { isList: true }),
      compareDemCrs: text('compare-dem-crs', 'system of its files that name none', { placeholder: 'crs' }),
      land: inputFile('land', 'the land polygons'),
      landcover: raster('landcover', 'the land cover', { isList: true }),
      radars: table('radars', 'the radar file, to check the remedies at the other radars'),
    }),
    read: group(WHOLE_READING),
  },
  outputs: { AGREES: { member: 'agrees', kind: 'switch', about: 'All that was checked agrees' } },
  examples: ['verify case-s12', 'verify case-s12 --dem srtm --radars radars.csv --redraw fresh.pdf'],
} as const satisfies Declaration;
