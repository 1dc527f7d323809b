// A dossier's obstacle losses come from corridors that it keeps, as its other losses come from kept profiles.

import { z } from 'zod';
import type { Problem } from '../../../base/problems.js';
import type { Settings } from '../../../base/settings.js';
import type { Engine } from '../../../batch/engine.js';
import type { Corridor } from '../../../obstacles/corridor.js';
import { decodeCorridor, encodeCorridor } from '../../../obstacles/stored.js';
import { OutsideMethod } from '../../../p452/inputs.js';
import type { Radar } from '../../../rule/stations.js';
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

/** Adds the surface files that it crosses to `usedFiles`. */
export function cutCorridorAt(
  engine: Engine,
  { lonDeg, latDeg, heightM, ...rest }: CorridorKey,
  { radar, settings }: { radar: Radar; settings: Settings },
  usedFiles: Set<string>,
): Corridor | null {
  try {
    const cut = engine.corridor({ from: { lonDeg, latDeg, heightM }, to: radar, settings, ...rest });
    for (const file of cut.surfaceFiles) usedFiles.add(file);
    return cut.corridor ?? null;
  } catch (error) {
    // A height above sea level that is moved may end under the ground.
    if (error instanceof OutsideMethod) return null;
    throw error;
  }
}

/** Cuts each corridor that is asked for, and keeps it. */
export class CorridorCutter implements CorridorSource {
  private readonly kept = new Map<string, KeptCorridor>();
  private readonly surfaceFiles = new Set<string>();

  constructor(
    private readonly engine: Engine,
    private readonly inputs: Inputs,
  ) {}

  get(key: CorridorKey): Corridor | null {
    const name = describeCorridor(key);
    const kept = this.kept.get(name) ?? {
      key,
      corridor: cutCorridorAt(this.engine, key, this.inputs, this.surfaceFiles),
    };
    this.kept.set(name, kept);
    return kept.corridor;
  }

  /** Where one of the site's antennas, or the radar's, is below the surface at its own position. */
  warnings(): Problem[] {
    const { site, radar } = this.inputs;
    const isOwn = ({ key }: KeptCorridor): boolean =>
      site.transmitters.some(
        (each) => each.lonDeg === key.lonDeg && each.latDeg === key.latDeg && each.heightM === key.heightM,
      );
    const antennas = [...this.kept.values()]
      .filter(isOwn)
      .flatMap(({ corridor }) => (corridor === null ? [] : [{ ...corridor.from, name: `an antenna of ${site.name}` }]));
    return this.engine.antennaWarnings([...antennas, radar]);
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
