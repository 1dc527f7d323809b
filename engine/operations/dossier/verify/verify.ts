import { InputError } from '../../../base/problems.js';
import type { JobControl } from '../../../batch/pool.js';
import { hasSameContent, isSealedTo, sealPdf } from '../../../files/pdf/seal.js';
import { drawFull, drawPublic } from '../document/draw.js';
import { caseOf, derivedFiles, FILE, type Inputs, readCuts, readInputs } from '../folder/contents.js';
import { buildFingerprint, sha256 } from '../folder/fingerprints.js';
import { type OpenFolder, openFolder } from '../folder/folder.js';
import {
  bytesOf,
  CORRIDOR_FILES,
  CUT_INDEX,
  type Files,
  MAP_GRID,
  RESULTS_HEAD,
  readJson,
  SOURCES,
  shaped,
  unreadable,
} from '../folder/request.js';
import { asFormatOne, fromFormatOnePublic } from '../format-1/methods.js';
import { StoredCorridors } from '../obstacles/corridors.js';
import { PUBLIC_SUMMARY } from '../public.js';
import { Pace } from '../studies/case.js';
import { CutStore } from '../studies/cuts.js';
import type { Alteration, Elsewhere } from '../studies/remedies.js';
import { study } from '../studies/study.js';
import { absentMembers, TOLERANCE, tableDifferences, valueDifferences } from './compare.js';
import { checkOutside, type Kept, type OutsideFiles, type Tally, type Verification } from './recut.js';

export interface VerifyOptions extends OutsideFiles, JobControl {
  /** Also gives the PDF, drawn afresh. */
  redraw?: boolean;
}

export const NO_RESULT = 'any result: this is the non-confidential version, which holds no inputs';

const WEAK_SUPPORT =
  'that its measurements support a pass: format 1 asked for no calibration, no hours of the day and no live link';

type Head = ReturnType<typeof RESULTS_HEAD.parse>;

/** The manifest is easily mended. So the results name every other file's hash, and the PDF is sealed to the results. */
function checkChain({ files, formatVersion, programVersion }: OpenFolder, head: Head, tally: Tally): void {
  const { differences } = tally;
  const isReported = (file: string): boolean => differences.some((each) => each.file === file);
  const recorded = new Map(head.files.map((file) => [file.name, file.sha256]));
  for (const file of new Set([...recorded.keys(), ...files.keys(), FILE.pdf])) {
    const bytes = files.get(file);
    if (isReported(file) || file === FILE.results) continue;
    if (bytes === undefined) {
      differences.push({
        code: 'file-missing',
        file,
        message: 'it belongs to the dossier, but is not in the manifest',
      });
    } else if (file === FILE.pdf) {
      if (isSealedTo(bytes, bytesOf(files, FILE.results))) continue;
      const message = `its seal is broken: it or ${FILE.results} was changed after they were written`;
      differences.push({ code: 'pdf-differs', file, message });
    } else if (!recorded.has(file)) {
      differences.push({ code: 'file-extra', file, message: `${FILE.results} does not list it` });
    } else if (recorded.get(file) !== sha256(bytes)) {
      differences.push({ code: 'hash-differs', file, message: 'it is not the file that the results were made with' });
    }
  }
  differences.push(...valueDifferences(FILE.manifest, { formatVersion, programVersion }, head));
  tally.checked.push(`the SHA-256 of ${files.size} files, and the seal that ties the PDF to the results`);
}

/** Hashes can be mended, so a file that no check reads would pass as checked. */
function checkAllRead(files: Files, read: Iterable<string | null>, { differences }: Tally): void {
  const known = new Set([FILE.pdf, FILE.results, ...read]);
  for (const file of files.keys()) {
    if (known.has(file) || differences.some((each) => each.file === file)) continue;
    differences.push({ code: 'file-extra', file, message: 'it is no part of this dossier' });
  }
}

/** The files that hold what the results were computed from. */
function givenFiles(files: Files, { campaign, request }: Inputs): (string | null)[] {
  const corridors = request.obstacles === null ? [] : readJson(files, FILE.corridors, CORRIDOR_FILES).corridors;
  return [
    ...[FILE.settings, FILE.stations, FILE.radar, FILE.request, FILE.sources, FILE.map, FILE.cuts],
    campaign && FILE.measurements,
    request.obstacles && FILE.corridors,
    ...[...readJson(files, FILE.cuts, CUT_INDEX).cuts, ...corridors].map(({ file }) => file),
  ];
}

const doNumbersAgree = ({ differences }: Tally): boolean => differences.every(({ file }) => file === FILE.pdf);

/** Pages that come out the same are proved, whatever build drew them. Others are wrong only if this build did. */
async function checkPages(
  files: Files,
  head: Head,
  draw: () => Promise<Buffer>,
  options: VerifyOptions,
  tally: Tally,
): Promise<void> {
  const canCompare = tally.differences.length === 0 && head.formatVersion !== 1;
  const fresh = canCompare || (options.redraw && doNumbersAgree(tally)) ? await draw() : undefined;
  if (options.redraw && fresh) tally.pdf = sealPdf(fresh, bytesOf(files, FILE.results));
  if (tally.differences.length > 0) return;
  const isSame = canCompare && hasSameContent(bytesOf(files, FILE.pdf), fresh as Buffer);
  if (!isSame && head.build !== buildFingerprint()) {
    tally.notChecked.push("the PDF's pages, beyond its seal: the dossier names another build of terra452");
    return;
  }
  if (!isSame) {
    const message = 'its pages are not those that the results give';
    tally.differences.push({ code: 'pdf-differs', file: FILE.pdf, message });
  }
  tally.checked.push("the PDF's pages, drawn again");
  tally.pagesCompared = true;
}

async function checkFull(files: Files, head: Head, options: VerifyOptions, tally: Tally): Promise<Kept> {
  const inputs = readInputs(files, head.formatVersion);
  const sources = readJson(files, FILE.sources, SOURCES);
  // Else corridors could stand with no file to cut them from, and nothing would say that they went unchecked.
  if ((inputs.request.obstacles !== null) !== Boolean(sources.obstacles?.surface ?? sources.obstacles?.polygons)) {
    throw unreadable(FILE.sources, `its surface and polygons are not those that ${FILE.request} counts on`);
  }
  const map = readJson(files, FILE.map, MAP_GRID);
  const cuts = readCuts(files, inputs.radar);
  const corridors = new StoredCorridors(files, inputs);
  const elsewhereOf = (wanted: Alteration): Elsewhere => {
    const entry = sources.otherRadars.find(({ alteration }) => valueDifferences('', alteration, wanted).length === 0);
    if (entry !== undefined) return entry.outcome;
    // The inputs now lead to another remedy. It is let through, so that the results can be compared and name it.
    const message = `the inputs lead to a remedy (${wanted.kind} ${wanted.amount}) that was not checked at the other radars`;
    tally.differences.push({ code: 'value-differs', file: FILE.sources, message });
    return { radars: 0, failing: 0, undetermined: 0, spoilt: 0, lowestMarginDb: null, isBeyondPattern: false };
  };
  const pace = new Pace(options);
  const questions = { ...inputs.request, campaign: inputs.campaign, elsewhereOf, corridors };
  const studied = await study(caseOf(inputs, new CutStore(cuts)), questions, pace);
  pace.finish();

  const { formatVersion, program, programVersion, kind, build, files: listed, ...stored } = head;
  if (stored.finding === undefined) throw unreadable(FILE.results, 'it holds no finding');
  const results = formatVersion === 1 ? asFormatOne(studied.results, inputs.campaign) : studied.results;
  const recomputed = { settings: inputs.settings, ...results };
  tally.differences.push(...valueDifferences(FILE.results, stored, recomputed));
  // Format 1 lacks some of today's members, and the profile with clutter.
  const derived = derivedFiles(inputs, studied);
  if (formatVersion === 1) derived.delete(FILE.clutterProfile);
  else tally.differences.push(...absentMembers(FILE.results, stored, recomputed));
  for (const [file, bytes] of derived) {
    const kept = files.get(file);
    if (kept !== undefined) tally.differences.push(...tableDifferences(file, kept, bytes).slice(0, 100));
    else if (!tally.differences.some((each) => each.file === file)) {
      tally.differences.push({ code: 'file-missing', file, message: 'the results give it, but it is not there' });
    }
  }
  checkAllRead(files, [...givenFiles(files, inputs), ...derived.keys()], tally);
  const more = corridors.all.length === 0 ? '' : ` and ${corridors.all.length} corridors`;
  tally.checked.push(
    `every result, recomputed from the inputs and ${cuts.length} stored profiles${more}, to ${TOLERANCE}`,
  );
  const resultsSha256 = sha256(bytesOf(files, FILE.results));
  await checkPages(files, head, () => drawFull({ inputs, sources, map, ...studied, resultsSha256 }), options, tally);
  return { inputs, sources, cuts, corridors: corridors.all, map };
}

async function checkFolder(folder: string, options: VerifyOptions, tally: Tally): Promise<Kept | undefined> {
  const open = openFolder(folder);
  const { files } = open;
  tally.differences.push(...open.differences);
  const head = readJson(files, FILE.results, RESULTS_HEAD);
  checkChain(open, head, tally);
  if (head.formatVersion === 1 && (head.measurements as { conclusion?: string } | null)?.conclusion === 'enough') {
    tally.notChecked.push(WEAK_SUPPORT);
  }
  if (head.kind === 'dossier') return checkFull(files, head, options, tally);
  const summary = shaped(FILE.results, head.formatVersion === 1 ? fromFormatOnePublic(head) : head, PUBLIC_SUMMARY);
  const { formatVersion, program, programVersion, kind, build, files: listed, ...stored } = head;
  if (formatVersion !== 1) tally.differences.push(...valueDifferences(FILE.results, stored, summary));
  checkAllRead(files, [], tally);
  await checkPages(files, head, () => drawPublic(summary), options, tally);
  tally.notChecked.push(NO_RESULT);
  return undefined;
}

export async function verifyDossier(folder: string, options: VerifyOptions = {}): Promise<Verification> {
  const tally: Tally = { differences: [], checked: [], notChecked: [], pagesCompared: false };
  let kept: Kept | undefined;
  try {
    kept = await checkFolder(folder, options, tally);
  } catch (error) {
    // A fault inside the folder is a difference. One with the folder itself is the caller's.
    if (!(error instanceof InputError) || error.problems[0].file === folder) throw error;
    tally.differences.push(...error.problems);
    tally.notChecked.push('the results, the PDF and the terrain: the folder is too damaged to recompute them');
  }
  if (kept !== undefined) await checkOutside(kept, options, tally);
  if (!doNumbersAgree(tally)) delete tally.pdf;
  return { agrees: tally.differences.length === 0, ...tally };
}
