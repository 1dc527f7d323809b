import { describeProblem, InputError } from '../../../base/problems.js';
import { counted, printable } from '../../../base/text.js';
import { formatJson, stamp } from '../../../files/json.js';
import { readRadars } from '../../../inputs/radars.js';
import type { Radar } from '../../../rule/stations.js';
import type { Area, Run } from '../../common/operation.js';
import { withDownloads } from '../../common/terrain.js';
import { readInputs } from '../folder/contents.js';
import { openFolder } from '../folder/folder.js';
import { dossierArea } from '../map-grid.js';
import type { VERIFY } from './declaration.js';
import { verifyDossier } from './verify.js';

/** A dossier with no readable inputs needs no terrain. Verifying it says why. */
async function areaOf(folder: string, radars: readonly Radar[]): Promise<Area | undefined> {
  try {
    const { site, radar } = await readInputs(openFolder(folder).files);
    return dossierArea(site, radar, radars);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

export const run: Run<typeof VERIFY> = async (given, context) => {
  const radars = given.radars === undefined ? undefined : (await readRadars(given.radars, given.read)).radars;
  const area = given.download ? await areaOf(given.folder, radars ?? []) : {};
  const files = area === undefined ? [] : await withDownloads(given.dem ?? [], given, area, context);
  const dem = files.length > 0 ? files : given.dem;
  const result = await verifyDossier(given.folder, { ...given, dem, radars, ...context.control('calculations') });
  const { agrees, differences, checked, notChecked } = result;
  const lines = [
    ...checked.map((what) => `checked: ${what}`),
    ...notChecked.map((what) => `not checked: ${what}`),
    ...differences.map((each) => `difference: ${describeProblem(each)} [${each.code}]`),
    agrees
      ? 'All that was checked agrees.'
      : `The dossier does not agree: ${counted(differences.length, 'difference')}.`,
  ];
  return {
    answer: () => ({ ...stamp('verify'), ...result }),
    formats: {
      table: () => `${lines.map(printable).join('\n')}\n`,
      json: () => formatJson({ ...stamp('verify'), ...result }),
    },
    hasObjection: !agrees,
  };
};
