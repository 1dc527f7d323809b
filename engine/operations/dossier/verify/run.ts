import { describeProblem, InputError } from '../../../base/problems.js';
import { counted, printable } from '../../../base/text.js';
import { formatJson, stamp } from '../../../files/json.js';
import { readRadars } from '../../../inputs/radars.js';
import type { Radar } from '../../../rule/stations.js';
import type { Area, Run } from '../../common/operation.js';
import { withDownloads } from '../../common/terrain.js';
import { readInputs } from '../folder/contents.js';
import { isWithin, openFolder } from '../folder/folder.js';
import { dossierArea } from '../map-grid.js';
import type { VERIFY } from './declaration.js';
import type { Verification } from './recut.js';
import { NO_RESULT, verifyDossier } from './verify.js';

/** A dossier with no readable inputs needs no terrain. Verifying it says why. */
function areaOf(folder: string, radars: readonly Radar[]): Area | undefined {
  try {
    const { files, formatVersion } = openFolder(folder);
    const { site, radar } = readInputs(files, formatVersion);
    return dossierArea(site, radar, radars);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function lastLineOf({ agrees, differences, notChecked, pagesCompared, pdf }: Verification): string {
  if (!agrees) return `The dossier does not agree: ${counted(differences.length, 'difference')}.`;
  if (pagesCompared && notChecked.includes(NO_RESULT)) {
    return 'All that was checked agrees, but only the confidential version can show that what it says is true.';
  }
  if (pagesCompared) return 'All that was checked agrees.';
  const advice = pdf === undefined ? 'draw them afresh with --redraw FILE.pdf' : 'read those drawn afresh';
  return `No difference was found, but the PDF's pages were not compared with the numbers: ${advice}.`;
}

export const run: Run<typeof VERIFY> = async (given, context) => {
  if (given.redraw !== undefined && isWithin(given.redraw, given.folder)) {
    const message = "it would change the dossier; give a file outside the dossier's folder";
    throw new InputError({ code: 'cannot-write', file: given.redraw, message });
  }
  const radars = given.radars === undefined ? undefined : (await readRadars(given.radars, given.read)).radars;
  const area = given.download ? areaOf(given.folder, radars ?? []) : {};
  const files = area === undefined ? [] : await withDownloads(given.dem ?? [], given, area, context);
  const dem = files.length > 0 ? files : given.dem;
  const redraw = given.redraw !== undefined;
  const verified = await verifyDossier(given.folder, {
    ...given,
    dem,
    radars,
    redraw,
    ...context.control('calculations'),
  });
  const { pdf, ...result } = verified;
  const { agrees, differences, checked, notChecked } = result;
  const lines = [
    ...checked.map((what) => `checked: ${what}`),
    ...notChecked.map((what) => `not checked: ${what}`),
    ...differences.map((each) => `difference: ${describeProblem(each)} [${each.code}]`),
    ...(redraw && pdf === undefined ? ['not drawn: the PDF, since its numbers are not verified'] : []),
    lastLineOf(verified),
  ];
  return {
    answer: () => ({ ...stamp('verify'), ...result }),
    formats: {
      table: () => `${lines.map(printable).join('\n')}\n`,
      json: () => formatJson({ ...stamp('verify'), ...result }),
    },
    ...(pdf && { files: { redraw: () => pdf } }),
    hasObjection: !agrees,
    undetermined: given.strict === true && agrees && !result.pagesCompared,
  };
};
