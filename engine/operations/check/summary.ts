import { counted, printable } from '../../base/text.js';
import type { CheckResult } from '../../batch/engine.js';
import { listing } from '../../files/table/listing.js';
import type { Column } from '../../files/table/write.js';
import { isLenient, leniencyText, restsOn } from '../../rule/leniency.js';
import { worstFirst } from '../../rule/site-result.js';
import type { PairResult, Verdict } from '../../rule/verdict.js';
import { basisText } from '../common/basis.js';
import { obstacleBasisText } from '../common/obstacle-basis.js';
import { contestLine, obstacleSections } from './obstacle-summary.js';

const LISTED = 20;
const CLOSEST_PASSES = 5;

const NAMES: Column<PairResult>[] = [
  { name: 'site', value: (pair) => pair.site },
  { name: 'radar', value: (pair) => pair.radar },
  { name: 'km', value: (pair) => pair.distanceKm, decimals: 2 },
];

const MARGIN: Column<PairResult> = { name: 'margin dB', value: (pair) => pair.marginDb, decimals: 2 };

const FIGURES: Column<PairResult>[] = [
  ...NAMES,
  { name: 'U dBW/MHz', value: (pair) => pair.uDbwMhz, decimals: 2 },
  { name: 'L dB', value: (pair) => pair.lossDb, decimals: 2 },
  { name: 'flux', value: (pair) => pair.pfdDbwM2Mhz, decimals: 2 },
  MARGIN,
  { name: 'mechanism', value: (pair) => pair.mechanism },
  { name: 'notes', value: (pair) => pair.notes.map(({ code }) => code).join(' ') },
];

const section = (title: string, columns: Column<PairResult>[], pairs: readonly PairResult[]): string =>
  listing(title, columns, pairs, LISTED);

function leniencyLines(lenient: readonly PairResult[]): string[] {
  const line = (choice: 'band' | 'clutter', what: string, flags: string): string[] => {
    const count = lenient.filter((pair) => restsOn(pair, choice)).length;
    return count === 0
      ? []
      : [
          `${counted(count, 'pair')} ${count === 1 ? 'passes' : 'pass'} only ${what}; the stricter reading is ${flags}\n`,
        ];
  };
  return [
    ...line('band', "with S_C over the radar's band", '--spurious-band whole'),
    ...line('clutter', 'with clutter', '--clutter never, with no --tx-clutter or --rx-clutter'),
  ];
}

/** The start of what sorting them all would give. */
function closestPasses(passes: readonly PairResult[]): PairResult[] {
  const closest: PairResult[] = [];
  for (const pair of passes) {
    if (closest.length === CLOSEST_PASSES && worstFirst(pair, closest[CLOSEST_PASSES - 1]) >= 0) continue;
    closest.push(pair);
    closest.sort(worstFirst).splice(CLOSEST_PASSES);
  }
  return closest;
}

/** What a person wants to know first: counts, the worst sites, and which need coordination. */
export function checkSummary(result: CheckResult): string {
  const { sites, pairs, settings } = result;
  const count = (verdict: Verdict): number => sites.filter((site) => site.verdict === verdict).length;
  const having: Record<Verdict, PairResult[]> = { fail: [], undetermined: [], pass: [] };
  const near: PairResult[] = [];
  const lenient: PairResult[] = [];
  pairs.forEach((pair) => {
    having[pair.verdict].push(pair);
    if (pair.coordination) near.push(pair);
    if (pair.verdict === 'pass' && pair.notes.length > 0 && isLenient(pair)) lenient.push(pair);
  });
  for (const listed of [having.fail, having.undetermined, lenient]) listed.sort(worstFirst);
  near.sort((a, b) => (a.distanceKm ?? 0) - (b.distanceKm ?? 0));
  const toCoordinate = sites.filter((site) => site.coordination).length;
  return [
    `${counted(sites.length, 'site')} against ${counted(result.radars.length, 'radar')}: `,
    `${count('pass')} pass, ${count('fail')} fail, ${count('undetermined')} undetermined; ${toCoordinate} to coordinate\n`,
    ...leniencyLines(lenient),
    contestLine(result),
    `Limit ${settings.limitDbwM2Mhz} dBW/m²/MHz, by ${printable(settings.ruleText)}\n\n`,
    section('Failing, the worst first', FIGURES, having.fail),
    obstacleSections(result, having.fail, [...NAMES, MARGIN], LISTED),
    section('Undetermined', [...NAMES, { name: 'why', value: (pair) => pair.notes[0].message }], having.undetermined),
    section(
      `To coordinate with IBPT: nearer than ${settings.coordinationKm} km`,
      [...NAMES.slice(0, 2), { ...NAMES[2], decimals: 4 }, { name: 'verdict', value: (pair) => pair.verdict }],
      near,
    ),
    section('Passing only by a lenient choice', [...NAMES, MARGIN, { name: 'why', value: leniencyText }], lenient),
    section('Passing by the least', FIGURES, closestPasses(having.pass)),
    basisText(settings, 'rule', result.terrain, result.read),
    obstacleBasisText(result.obstacles),
  ].join('');
}
