import type { Terminal } from '../../base/place.js';
import { InputError, type Problem } from '../../base/problems.js';
import type { Engine, InputsRead } from '../../batch/engine.js';
import { assumptionsOf } from '../../batch/obstacles.js';
import { type PathResult, pathOnProfile, type SolvedPath } from '../../batch/path.js';
import { formatJson, stamp } from '../../files/json.js';
import type { TableSource } from '../../files/table/source.js';
import { formatCsv } from '../../files/table/write.js';
import { formatProfile, readProfile } from '../../inputs/profile.js';
import { OBSTACLE_CAVEAT } from '../../obstacles/assumptions.js';
import { whereToLook } from '../../obstacles/where-to-look.js';
import { basisText } from '../common/basis.js';
import { obstacleBasisText } from '../common/obstacle-basis.js';
import type { Arguments, Context, Run } from '../common/operation.js';
import type { Point } from '../common/parameters.js';
import { classesFileOf } from '../common/terrain.js';
import type { PATH } from './declaration.js';
import { intermediatesOf } from './intermediates.js';
import { obstacleIntermediates } from './obstacle-summary.js';
import { formatProfilePlot } from './profile-plot.js';
import { profileSceneOf } from './profile-scene.js';
import { INTERMEDIATE_COLUMNS, pathSummary } from './summary.js';

type Given = Arguments<typeof PATH>;

interface Computed {
  path: PathResult;
  engine?: Engine;
  read?: InputsRead;
  warnings: readonly Problem[];
}

const usage = (message: string): InputError => new InputError({ code: 'bad-option', message });

function terminalOf(flag: string, end: string, point: Point | undefined, heightM?: number, groundM?: number): Terminal {
  if (point === undefined) throw usage('give --from and --to, or --profile');
  if (point.heightM !== undefined && heightM !== undefined)
    throw usage(`give the height in ${flag} or in --${end}-height, not in both`);
  if (point.groundM !== undefined && groundM !== undefined)
    throw usage(`give the ground altitude in ${flag} or in --${end}-ground, not in both`);
  const height = point.heightM ?? heightM;
  if (height === undefined)
    throw usage(`give the antenna's height above ground: ${flag} LON,LAT,HEIGHT or --${end}-height`);
  return { ...point, heightM: height, groundM: point.groundM ?? groundM };
}

async function onTerrain(given: Given, context: Context): Promise<Computed> {
  const from = terminalOf('--from', 'tx', given.from, given.txHeightM, given.txGroundM);
  const to = terminalOf('--to', 'rx', given.to, given.rxHeightM, given.rxGroundM);
  if (given.read !== undefined && classesFileOf(given.terrain) === undefined)
    throw usage('the flags for reading a table need --profile');
  const engine = await context.engine({ paths: [[from, to]] });
  const path = engine.path({ from, to, frequencyMhz: given.frequencyMhz, settings: context.settings });
  return { path, engine, warnings: engine.warnings };
}

async function onProfile(source: TableSource, given: Given, { settings }: Context): Promise<Computed> {
  const { frequencyMhz, txHeightM, rxHeightM, latitudeDeg, txCoastKm, rxCoastKm } = given;
  if (txHeightM === undefined || rxHeightM === undefined || latitudeDeg === undefined) {
    throw usage('--profile needs --tx-height, --rx-height and --latitude');
  }
  const { profile, warnings, read } = await readProfile(source, given.read);
  const link = { txHeightM, rxHeightM, latitudeDeg, txCoastKm, rxCoastKm };
  return {
    path: pathOnProfile({ profile, frequencyMhz, ...link, settings }),
    warnings,
    read: { tables: [read] },
  };
}

function flagsForProfile({ frequencyMhz, link, settings }: SolvedPath): string {
  const reference = settings.heightReference === 'ground' ? '' : ' --height-reference ground';
  const heights = `--frequency ${frequencyMhz} --tx-height ${link.txHeightM} --rx-height ${link.rxHeightM}${reference}`;
  return `It goes with ${heights} --latitude ${link.latitudeDeg} --tx-coast ${link.txCoastKm} --rx-coast ${link.rxCoastKm}`;
}

export const run: Run<typeof PATH> = async (given, context) => {
  const { settings } = context;
  const { path, engine, warnings, read } = await (given.profile === undefined
    ? onTerrain(given, context)
    : onProfile(given.profile, given, context));
  const solved = path.lossDb === null ? undefined : path;
  const { terrain, obstacles: obstacleBasis } = engine ?? {};
  const { foliageLoss: foliageLossDbPerM, obstacleCap: obstacleCapDb } = (given.terrain ?? {}) as {
    foliageLoss?: number;
    obstacleCap?: number;
  };
  const look =
    solved && given.shortfall !== undefined
      ? whereToLook(solved, given.shortfall, assumptionsOf({ foliageLossDbPerM, obstacleCapDb }))
      : undefined;
  const assumptions = basisText(settings, 'loss', terrain, read) + obstacleBasisText(obstacleBasis);
  const result = {
    ...stamp('path', settings),
    terrain,
    obstacleBasis,
    warnings,
    read,
    ...path,
    whereToLook: look && { ...look, caveat: OBSTACLE_CAVEAT },
  };
  return {
    answer: () => ({
      ...result,
      ...(solved && { scene: profileSceneOf(solved, undefined, look), intermediates: intermediatesOf(solved) }),
    }),
    formats: {
      table: () => `${pathSummary(path, look)}\n${assumptions}`,
      csv: () =>
        formatCsv(INTERMEDIATE_COLUMNS, solved ? [...intermediatesOf(solved), ...obstacleIntermediates(solved)] : []),
      json: () => formatJson(result),
    },
    files: solved && {
      plot: () => formatProfilePlot(solved, { whereToLook: look }),
      saveProfile: () => formatProfile(solved.profile, settings.edition),
    },
    warnings: [...warnings, ...path.notes],
    assumptions,
    remarks: given.saveProfile && solved && flagsForProfile(solved),
    undetermined: solved === undefined,
  };
};
