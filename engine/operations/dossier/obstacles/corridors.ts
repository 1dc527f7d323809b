// A dossier's obstacle losses come from corridors that it keeps, as its other losses come from kept profiles.

import { z } from 'zod';
import { InputError, type Problem } from '../../../base/problems.js';
import type { Engine } from '../../../batch/engine.js';
import type { Corridor } from '../../../obstacles/corridor.js';
import { assumptionDoubts } from '../../../obstacles/doubts.js';
import { decodeCorridor, encodeCorridor } from '../../../obstacles/stored.js';
import { OutsideMethod } from '../../../p452/inputs.js';
import { courseBetween } from '../../../terrain/geodesic.js';
import { compactJsonBytes, FILE, type Inputs } from '../folder/contents.js';
import { hashFiles } from '../folder/fingerprints.js';
import { bytesOf, type Files, readJson, unreadable } from '../folder/request.js';
import type { ObstacleSources } from './request.js';
import { type CorridorKey, type CorridorSource, describeCorridor } from './study.js';

const INDEX = z.object({
  corridors: z.array(
    z.object({
      /** Null where the terrain gives none. */
      file: z.string().nullable(),
      lonDeg: z.number(),
      latDeg: z.number(),
      heightM: z.number(),
      frequencyMhz: z.number(),
      leastFoliageDbPerM: z.number().min(0),
      isSketched: z.boolean(),
    }),
  ),
});

export interface KeptCorridor {
  key: CorridorKey;
  corridor: Corridor | null;
}

/** Cuts each corridor that is asked for, and keeps it. */
export class CorridorCutter implements CorridorSource {
  /** Those that gave heights. */
  readonly surfaceFiles = new Set<string>();
  private readonly kept = new Map<string, KeptCorridor & { doubts: Problem[] }>();

  constructor(
    private readonly engine: Engine,
    private readonly inputs: Inputs,
  ) {}

  /** Refuses a surface that both its file and this path show to be too high: any loss from it would be overstated. */
  get(key: CorridorKey): Corridor | null {
    const { corridor, doubts } = this.cut(key);
    const [onPath, inFile] = [doubts, this.engine.warnings].map((all) =>
      all.find(({ code }) => code === 'surface-offset'),
    );
    if (onPath === undefined || inFile === undefined) return corridor;
    const message = `no dossier can rest on this surface: ${onPath.message}; if it holds only a wood, give one that also covers open ground`;
    throw new InputError({ code: 'surface-too-high', file: inFile.file, message });
  }

  cut(key: CorridorKey): KeptCorridor & { doubts: Problem[] } {
    const name = describeCorridor(key);
    const kept = this.kept.get(name) ?? { key, ...this.cutAnew(key) };
    this.kept.set(name, kept);
    return kept;
  }

  private cutAnew({ lonDeg, latDeg, heightM, ...rest }: CorridorKey): { corridor: Corridor | null; doubts: Problem[] } {
    const { radar, settings } = this.inputs;
    try {
      const cut = this.engine.corridor({ from: { lonDeg, latDeg, heightM }, to: radar, settings, ...rest });
      for (const file of cut.surfaceFiles) this.surfaceFiles.add(file);
      return { corridor: cut.corridor ?? null, doubts: cut.doubts };
    } catch (error) {
      // A height above sea level that is moved may end under the ground.
      if (error instanceof OutsideMethod) return { corridor: null, doubts: [] };
      throw error;
    }
  }

  /** What the site's own corridors put in doubt, such as an antenna below the surface at its own position. */
  warnings(): Problem[] {
    const { site, radar, request } = this.inputs;
    const own = [...this.kept.values()].filter(({ key }) =>
      site.transmitters.some(
        (each) => each.lonDeg === key.lonDeg && each.latDeg === key.latDeg && each.heightM === key.heightM,
      ),
    );
    const antennas = own.flatMap(({ corridor }) =>
      corridor === null ? [] : [{ ...corridor.from, name: `an antenna of ${site.name}` }],
    );
    return [
      ...this.engine.antennaWarnings([...antennas, radar]),
      ...own.flatMap(({ doubts }) => doubts),
      ...(request.obstacles === null ? [] : assumptionDoubts(request.obstacles)),
    ];
  }

  files(): Files {
    const files: Files = new Map();
    if (this.kept.size === 0) return files;
    const corridors = [...this.kept.values()].map(({ key, corridor }, i) => {
      if (corridor === null) return { file: null, ...key };
      const file = `obstacles/corridor-${String(i + 1).padStart(3, '0')}.gz`;
      files.set(file, Buffer.from(encodeCorridor(corridor)));
      return { file, ...key };
    });
    return files.set(FILE.corridors, compactJsonBytes({}, { corridors }));
  }

  async sources(): Promise<ObstacleSources | null> {
    const { obstacles: info, terrain } = this.engine;
    if (info === undefined) return null;
    return {
      surface: terrain.surface === undefined ? null : await hashFiles(this.surfaceFiles),
      polygons: info.polygons && { ...info.polygons, files: await hashFiles(info.polygons.files) },
    };
  }
}

/** What a mail server will commonly take. */
const LARGEST_FOLDER_MB = 20;

/** For a folder that its corridors make too large to send. */
export function sizeWarnings(files: Files): Problem[] {
  const sizeMb = [...files.values()].reduce((sum, { length }) => sum + length, 0) / 1e6;
  if (sizeMb <= LARGEST_FOLDER_MB || !files.has(FILE.corridors)) return [];
  const message = `the folder takes ${sizeMb.toFixed(1)} MB, as it keeps corridors for each antenna and channel. If that is too much to send, a longer --obstacle-step makes them smaller, and may change the claim`;
  return [{ code: 'dossier-large', message }];
}

/** Whether a stored corridor runs between the ends that its key names, and was cut as the dossier says. */
function isAsKeyed(corridor: Corridor, key: CorridorKey, { radar, settings, request }: Inputs): boolean {
  const { from, to, scope, centre } = corridor;
  const lengthM = 1000 * courseBetween(key, radar).distanceKm;
  const baseM = settings.heightReference === 'ground' ? 0 : centre.groundMm[0] / 1000;
  const pairs = [
    [from.lonDeg, key.lonDeg, 1e-9],
    [from.latDeg, key.latDeg, 1e-9],
    // Above sea level, the ground of the profile's own sampling is taken off.
    [
      from.heightM + baseM,
      key.heightM,
      settings.sampling === 'bilinear' || baseM === 0 ? 0.002 : Number.POSITIVE_INFINITY,
    ],
    [to.lonDeg, radar.lonDeg, 1e-9],
    [to.latDeg, radar.latDeg, 1e-9],
    [to.heightM, radar.heightM, 1e-9],
    [corridor.lengthM, lengthM, 0.001],
    [corridor.parts, Math.max(4, lengthM / (request.obstacles?.obstacleStepM ?? Number.NaN)) + 0.5, 0.501],
    [corridor.frequencyMhz, key.frequencyMhz, 0],
    [scope.deltaN, settings.deltaN, 0],
    [scope.leastFoliageDbPerM, key.leastFoliageDbPerM, 0],
  ];
  const hasSketch = corridor.sketch !== null;
  return hasSketch === key.isSketched && pairs.every(([a, b, tolerance]) => Math.abs(a - b) <= tolerance);
}

/** The corridors of a folder. */
export class StoredCorridors implements CorridorSource {
  readonly all: readonly KeptCorridor[];

  constructor(files: Files, inputs: Inputs) {
    const listed = inputs.request.obstacles === null ? [] : readJson(files, FILE.corridors, INDEX).corridors;
    this.all = listed.map(({ file, ...key }) => {
      if (file === null) return { key, corridor: null };
      const corridor = decodeCorridor(bytesOf(files, file), file);
      if (!isAsKeyed(corridor, key, inputs)) throw unreadable(file, `it is not the ${describeCorridor(key)}`);
      return { key, corridor };
    });
  }

  get(key: CorridorKey): Corridor | null {
    const kept = this.all.find((each) => describeCorridor(each.key) === describeCorridor(key));
    if (kept === undefined) throw unreadable(FILE.corridors, `it lists no ${describeCorridor(key)}`);
    return kept.corridor;
  }
}
