// The section on trees and buildings.

import type { Block, Cell } from '../../../files/pdf/blocks.js';
import { assumptionDoubts } from '../../../obstacles/doubts.js';
import { formatProfilePlot } from '../../path/profile-plot.js';
import type { Material, Part } from '../document/part.js';
import { plotOptions } from '../document/symbols.js';
import { TERM } from '../document/terms.js';
import type { Phrase, Voice } from '../document/voice.js';
import { formatClaimChart } from './chart.js';
import { formatPlan, LEAST_DRAWN_M } from './plan.js';
import { WORDS } from './prose.js';
import type { Support } from './raised.js';
import type { ObstacleRequest } from './request.js';
import { formatSkyline } from './skyline.js';
import type { ObstacleResults } from './study.js';
import { DOUBTS, DRAWN, doubtInBrief, FIGURE, KIND, MOVE } from './words.js';

/** The added loss, and the margin in the colour of its sign. */
export const supportCells = (voice: Voice, { addedDb, marginDb }: Support, isBold = false): Cell[] => [
  { text: voice.db(addedDb), isBold },
  { text: voice.signed(marginDb), isBold, tone: marginDb > 0 ? 'good' : 'bad' },
];

function dataText(voice: Voice, { sources }: Material, results: ObstacleResults, { survey }: ObstacleRequest): string {
  const shares = results.antennas.flatMap(({ surfaceShare }) => surfaceShare ?? []);
  const polygons = sources.obstacles?.polygons;
  const date = survey.map((each) => voice.date(each)).join(' – ');
  return [
    shares.length > 0 && voice.say(WORDS.surface, { share: Math.floor(100 * Math.min(...shares)) }),
    shares.length > 0 && voice.say(WORDS.allFoliage),
    polygons &&
      voice.say(WORDS.polygons, {
        buildings: polygons.buildings,
        trees: polygons.trees,
        own: polygons.buildings + polygons.trees - polygons.withoutHeight,
      }),
    results.antennas.some(({ figures }) => figures === null) && voice.say(WORDS.noCorridor),
    survey.length === 0 ? voice.say(WORDS.undated) : voice.say(WORDS.surveyed, { date }),
    voice.say(WORDS.trees),
  ]
    .filter(Boolean)
    .join(' ');
}

function countedTable(voice: Voice, { counted }: ObstacleResults): Block[] {
  if (counted.length === 0) return [voice.paragraph(WORDS.noneCounted)];
  const { kind, distance, latitude, longitude, height, overRay, depth } = WORDS;
  const rows = counted.map((each, i) => [
    String(i + 1),
    voice.say(KIND[each.kind]),
    voice.number(each.distanceM, 0),
    ...[each.latDeg, each.lonDeg].map((deg) => voice.number(deg, 6)),
    voice.number(each.heightM, 1),
    voice.signed(each.aboveSightM, 1),
    voice.number(each.depthM, 0),
  ]);
  const header = ['', ...voice.all(kind, distance, latitude, longitude, height, overRay, depth)];
  return [
    { kind: 'table', isSmall: true, widths: [4, 11, -13, -12, -13, -12, -21, -14], header, rows },
    voice.paragraph(WORDS.counted, {}, true),
  ];
}

function viewBlocks(voice: Voice, { obstacleView: view, inputs }: Material, results: ObstacleResults): Block[] {
  if (view === null) return [];
  const [foliage, solid, added, supported, caveat] = voice.all(
    DRAWN.foliage,
    DRAWN.solid,
    DRAWN.obstacles,
    DRAWN.supported,
    DRAWN.caveat,
  );
  const profile = formatProfilePlot(view.path, {
    ...plotOptions(voice, inputs),
    obstacleWords: { foliage, solid, added, supported, caveat, needed: '' },
  });
  const plan = formatPlan(view.corridor, results.counted, voice);
  return [
    { kind: 'figure', svg: profile, caption: voice.say(WORDS.profile, { number: results.transmitter }) },
    { kind: 'figure', svg: formatSkyline(view.corridor, voice), caption: voice.say(WORDS.skyline) },
    { kind: 'figure', svg: plan, caption: voice.say(WORDS.plan, { least: LEAST_DRAWN_M }) },
    ...countedTable(voice, results),
  ];
}

function figureBlocks(voice: Voice, results: ObstacleResults, request: ObstacleRequest, shortfallDb: number): Block[] {
  const { antennas, shown, frequencyMhz, addedDb } = results;
  const { obstacleStepM: step, foliageLossDbPerM: rate, obstacleCapDb: cap } = request;
  const names = Object.keys(FIGURE) as (keyof typeof FIGURE)[];
  const rows = antennas.map(({ transmitters, heightM, figures, addedDb }, i) =>
    [
      transmitters.join(', '),
      voice.number(heightM, 1),
      ...names.map((name) => voice.db(figures?.[name] ?? null)),
      voice.db(addedDb),
    ].map((text) => ({ text, isBold: i === shown })),
  );
  const header = voice.all(WORDS.transmitters, WORDS.height, ...names.map((name) => FIGURE[name]), DRAWN.added);
  const note = [
    voice.say(WORDS.antennas, { mhz: frequencyMhz, added: voice.db(addedDb) }),
    ...(antennas.some((each) => each.addedDb < (each.figures?.claimDb ?? 0)) ? [voice.say(WORDS.clutter)] : []),
  ];
  const { figures } = antennas[shown];
  const caption = voice.say(WORDS.chart, { number: results.transmitter });
  return [
    { kind: 'subheading', text: voice.say(WORDS.figures) },
    voice.paragraph(WORDS.method, { step, rate, cap }),
    { kind: 'table', isSmall: true, widths: [18, -13, -11, -11, -11, -15, -21], header, rows },
    { kind: 'paragraph', text: note.join(' '), isSmall: true },
    ...(figures === null
      ? []
      : [{ kind: 'figure', svg: formatClaimChart(figures, results, request, shortfallDb, voice), caption } as const]),
  ];
}

/** The foliage rates and the moves, side by side. */
function firmnessBlocks(voice: Voice, { byFoliageRate, byMove }: ObstacleResults, assumed: number): Block[] {
  const rows = byMove.map((moved, i) => {
    const rated = byFoliageRate.at(i);
    const isBold = rated?.foliageLossDbPerM === assumed;
    const left = rated
      ? [
          { text: voice.number(Number(rated.foliageLossDbPerM.toFixed(3))), isBold },
          ...supportCells(voice, rated, isBold),
        ]
      : ['', '', ''];
    return [...left, '', voice.say(MOVE[moved.move]), ...supportCells(voice, moved)];
  });
  const columns = (first: Phrase): string[] => voice.all(first, DRAWN.added, TERM.margin);
  const header = [...columns(WORDS.rate), '', ...columns(WORDS.moved)];
  return [
    { kind: 'subheading', text: voice.say(WORDS.firmness) },
    { kind: 'table', isSmall: true, widths: [10, -19, -12, 4, 24, -19, -12], header, rows },
    voice.paragraph(WORDS.moves, {}, true),
  ];
}

/** For the first page: what a pass with the obstacles takes for granted. */
function premisesOf(voice: Voice, { sources }: Material, results: ObstacleResults, rate: number): string[] {
  const movedDb = Math.min(...results.byMove.map(({ marginDb }) => marginDb));
  const failing = results.byFoliageRate.findLast((each) => each.foliageLossDbPerM < rate && each.marginDb <= 0);
  const { polygons, surface } = sources.obstacles ?? {};
  const hasOwnHeights = polygons && polygons.buildings + polygons.trees > polygons.withoutHeight;
  return [
    ...(hasOwnHeights ? voice.all(surface ? WORDS.partlyDrawn : WORDS.drawn) : []),
    voice.say(movedDb > 0 ? WORDS.holds : WORDS.fragile, { moved: voice.signed(movedDb) }),
    ...(failing ? [voice.say(WORDS.onFoliage, { rate, failing: Number(failing.foliageLossDbPerM.toFixed(3)) })] : []),
  ];
}

export function obstaclePart(voice: Voice, material: Material): Part | undefined {
  const { obstacles: results, finding } = material.results;
  const request = material.inputs.request.obstacles;
  if (results === null || request === null) return undefined;
  const values = {
    added: voice.db(results.addedDb),
    loss: voice.db(results.lossDb),
    needed: voice.db(finding.neededLossDb),
    margin: voice.signed(results.marginDb),
    caveat: voice.say(DRAWN.caveat),
  };
  const warnings = [...material.sources.warnings, ...assumptionDoubts(request)];
  const codes = warnings.map(({ code }) => code).filter((code) => Object.hasOwn(DOUBTS, code));
  const doubts = new Set(codes.map((code) => voice.say(DOUBTS[code])));
  const saves = finding.verdict === 'fail' && results.marginDb > 0;
  const summary = [
    voice.say(WORDS.result, values),
    ...(saves ? premisesOf(voice, material, results, request.foliageLossDbPerM) : []),
    ...new Set(codes.map((code) => voice.say(doubtInBrief(code)))),
  ];
  return {
    title: WORDS.title,
    summary: summary.join(' '),
    blocks: [
      voice.paragraph(WORDS.lead, values),
      { kind: 'paragraph', text: [dataText(voice, material, results, request), ...doubts].join(' ') },
      ...viewBlocks(voice, material, results),
      ...figureBlocks(voice, results, request, finding.shortfallDb),
      ...firmnessBlocks(voice, results, request.foliageLossDbPerM),
    ],
  };
}
