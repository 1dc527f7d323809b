import { SETTINGS } from '../../../base/settings.js';
import { assessorOf, type Case, type Change, type Outcome, outcomeOf, type Pace } from './case.js';
import { landcoverOf } from './landcover.js';

export type ChoiceName =
  | 'edition'
  | 'stepM'
  | 'sampling'
  | 'zones'
  | 'heightReference'
  | 'siteLoss'
  | 'elevation'
  | 'lossFrequency'
  | 'polarisation'
  | 'timeBasis'
  | 'clutter'
  | 'terrain'
  | 'spuriousBand'
  | 'antennaCuts'
  | 'fluxConversionDb';

/** Another answer to a question that the decision leaves open. */
export interface Alternative {
  choice: ChoiceName;
  value: string | number;
}

type Option = Alternative & { change: Change };

export interface SensitivityRow extends Alternative, Outcome {
  /** Of the margin. Above 0 it helps the operator. */
  changeDb: number | null;
}

export interface Combination extends Outcome {
  alternatives: Alternative[];
}

export interface Sensitivity {
  /** One choice at a time. */
  rows: SensitivityRow[];
  /** Over every combination of the choices that bear on L, the finding included. */
  combined: { count: number; passing: number; undetermined: number; lowestMarginDb: number; highestMarginDb: number };
}

// These lists are part of the dossier's format: `verify` must find the same rows.
const STEPS_M = [10, 30, 50, 100, 250, 500, 1000];
const NO_CATEGORIES = { txClutter: 'none', rxClutter: 'none' } as const;

function others<Key extends ChoiceName & keyof Case['settings']>(
  { settings }: Case,
  choice: Key,
  values: readonly NonNullable<Case['settings'][Key]>[] = [],
): Option[] {
  return values
    .filter((value) => value !== settings[choice])
    .map((value) => ({ choice, value, change: { [choice]: value } }));
}

/** For each choice that bears on L, its alternatives. */
function lossOptions(subject: Case): Option[][] {
  const { txClutter, rxClutter } = subject.settings;
  const clutter: Option[] = [];
  const { choices } = subject;
  const isEmpty = choices.skipsEmptyLandcover && landcoverOf(subject, 0)?.isAssessed === false;
  if (subject.hasLandcover && !isEmpty)
    clutter.push({ choice: 'clutter', value: 'landcover', change: { clutter: 'if-given' } });
  if (txClutter !== 'none' || rxClutter !== 'none') {
    clutter.push({ choice: 'clutter', value: 'none', change: NO_CATEGORIES });
  }
  return [
    others(subject, 'edition', choices.edition),
    others(subject, 'stepM', STEPS_M),
    others(subject, 'sampling', choices.sampling),
    others(subject, 'zones', ['auto', 'inland']),
    others(subject, 'lossFrequency', ['lower-edge', 'centre', 'upper-edge']),
    others(subject, 'polarisation', ['vertical', 'horizontal']),
    others(subject, 'timeBasis', subject.settings.timePercent < 0.012 ? [] : ['year', 'worst-month']),
    others(subject, 'heightReference', choices.heightReference),
    others(subject, 'siteLoss', choices.siteLoss),
    others(subject, 'elevation', choices.elevation),
    clutter,
    subject.hasSecondTerrain ? [{ choice: 'terrain', value: 'second', change: { model: 'second' } }] : [],
  ];
}

/** Less those that cannot move this site's L: how its antennas are weighed, if at one point; a height underground. */
function combinedOptions(subject: Case): Option[][] {
  const points = new Set(
    subject.site.transmitters.map(({ lonDeg, latDeg, heightM }) => `${lonDeg} ${latDeg} ${heightM}`),
  );
  const canBear = ({ choice, change }: Option): boolean => {
    if (choice === 'siteLoss' || choice === 'elevation') return points.size > 1;
    return choice !== 'heightReference' || assessorOf(subject)(change).pair.lossDb !== null;
  };
  return lossOptions(subject).map((options) => options.filter(canBear));
}

/** The choices that bear on U or on the flux. */
function ruleOptions(subject: Case, frequencyMhz: number): Option[] {
  const exactDb = 10 * Math.log10(4 * Math.PI * (frequencyMhz / 299.792458) ** 2);
  return [
    ...others(subject, 'spuriousBand', ['radar', 'whole']),
    ...others(subject, 'antennaCuts', ['sum', 'azimuth-only']),
    ...others(subject, 'fluxConversionDb', [SETTINGS.fluxConversionDb.default, Number(exactDb.toFixed(2))]),
  ];
}

export const combinationCount = (subject: Case): number =>
  combinedOptions(subject).reduce((count, options) => count * (options.length + 1), 1);

/** The site under every combination of the choices that bear on L. The first is the finding itself. */
export async function combinationsOf(subject: Case, pace: Pace): Promise<Combination[]> {
  const assess = assessorOf(subject);
  const picks = combinedOptions(subject).reduce<Option[][]>(
    (earlier, options) => earlier.flatMap((pick) => [pick, ...options.map((option) => [...pick, option])]),
    [[]],
  );
  const combinations: Combination[] = [];
  for (const pick of picks) {
    combinations.push({
      alternatives: pick.map(({ choice, value }) => ({ choice, value })),
      ...outcomeOf(assess(Object.assign({}, ...pick.map(({ change }) => change)))),
    });
    await pace.step();
  }
  return combinations;
}

export function sensitivityOf(subject: Case, combinations: readonly Combination[]): Sensitivity {
  const assess = assessorOf(subject);
  const { marginDb, frequencyMhz } = assess().pair;
  const options = [...lossOptions(subject).flat(), ...ruleOptions(subject, frequencyMhz as number)];
  const marginsDb = combinations.flatMap((each) => each.marginDb ?? []);
  return {
    rows: options.map(({ choice, value, change }) => {
      const outcome = outcomeOf(assess(change));
      const changeDb = outcome.marginDb === null ? null : outcome.marginDb - (marginDb as number);
      return { choice, value, ...outcome, changeDb };
    }),
    combined: {
      count: combinations.length,
      passing: combinations.filter(({ verdict }) => verdict === 'pass').length,
      undetermined: combinations.length - marginsDb.length,
      lowestMarginDb: Math.min(...marginsDb),
      highestMarginDb: Math.max(...marginsDb),
    },
  };
}
