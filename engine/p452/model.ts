import { type Blend, blendOf, combinedLossDb, dominantMechanism, type Mechanism } from './blend.js';
import { Carrier } from './carrier.js';
import { type Climate, climateOf } from './climate.js';
import { clutterLossDb, profileBetweenClutter, type ShelteredTerminal, shelterOf } from './clutter.js';
import { type DeygoutEdges, deygoutEdgesOf } from './deygout.js';
import { type Diffraction, diffractionOf, type Edges, edgesOf } from './diffraction.js';
import { type Ducting, type DuctingTime, ductingOf, ductingTimeOf } from './ducting.js';
import { Air } from './gases.js';
import { type Geometry, geometryOf } from './geometry.js';
import { findHorizons } from './horizons.js';
import { type Conditions, type Link, OutsideMethod, requireRange } from './inputs.js';
import { type LineOfSight, lineOfSightOf } from './line-of-sight.js';
import { type Logarithms, logarithmsOf } from './logarithms.js';
import { plainMaxima, ResidentProfile, type Surveyor } from './maxima.js';
import type { Profile } from './profile.js';
import { type Troposcatter, troposcatterOf } from './troposcatter.js';

/** All that is known of a path before the frequency is. */
export interface PathAnalysis {
  link: Link;
  climate: Climate;
  geometry: Geometry;
  /** With ae. */
  medianEdges: Edges;
  /** With aβ. */
  betaEdges: Edges;
  /** In edition 14, whose loss rests on these and not on the Bullington edges. */
  deygoutEdges?: DeygoutEdges;
  txShelter: ShelteredTerminal | undefined;
  rxShelter: ShelteredTerminal | undefined;
  /** Where `geometry` starts on the profile: beyond 0 only where the transmitter stands in clutter. */
  startKm: number;
}

/** The loss at one frequency, with each mechanism's share. */
export interface Losses {
  /** Lb, not exceeded for p% of the time. */
  lossDb: number;
  mechanism: Mechanism;
  lineOfSight: LineOfSight;
  diffraction: Diffraction;
  troposcatter: Troposcatter;
  ducting: Ducting;
  blend: Blend;
  /** Aht */
  txClutterDb: number;
  /** Ahr */
  rxClutterDb: number;
}

interface PathTerms {
  path: PathAnalysis;
  log: Logarithms;
  ductingTime: DuctingTime;
}

const CARRIERS_KEPT = 4096;

/** P.452 under one set of conditions. `analyse` a profile once, then take `losses` at any number of frequencies. */
export class Model {
  private readonly air: Air;
  private readonly carriers = new Map<number, Carrier>();
  private readonly conditions: Conditions;
  /** A mast's heights share a climate, and a radar's channels all that needs no frequency. */
  private latestClimate: { revision: number; climate: Climate } | undefined = undefined;
  private latestPath: PathTerms | undefined = undefined;

  /** base/fast-model.ts gives a faster `surveyor`. */
  constructor(
    conditions: Conditions,
    private readonly surveyor: Surveyor = plainMaxima,
  ) {
    this.conditions = { ...conditions };
    this.air = new Air(conditions.pressureHpa, conditions.temperatureC);
  }

  analyse(whole: Profile, link: Link): PathAnalysis {
    if (!(link.txHeightM > 0 && link.rxHeightM > 0)) throw new OutsideMethod('antennas must be above the ground');
    requireRange('the path length in km', whole.lengthKm, 0.001, 10_000);
    const climate = this.climate(whole, link.latitudeDeg);

    const is18 = this.conditions.edition === 18;
    const txShelter = is18 ? undefined : shelterOf(link.txHeightM, link.txClutter);
    const rxShelter = is18 ? undefined : shelterOf(link.rxHeightM, link.rxClutter);
    const profile =
      txShelter || rxShelter
        ? profileBetweenClutter(whole, txShelter?.distanceKm ?? 0, rxShelter?.distanceKm ?? 0)
        : whole;

    const surveyor = whole instanceof ResidentProfile ? whole.surveyor : this.surveyor;
    const ground = surveyor(profile, profile.ground);
    const surface = profile.surface === profile.ground ? ground : surveyor(profile, profile.surface);
    const hts = ground.heightsM[0] + (txShelter?.heightM ?? link.txHeightM);
    const hrs = ground.heightsM[profile.last] + (rxShelter?.heightM ?? link.rxHeightM);
    const bare = findHorizons(ground, hts, hrs, climate.effectiveRadiusKm);
    const covered = surface === ground ? bare : findHorizons(surface, hts, hrs, climate.effectiveRadiusKm);
    const geometry = geometryOf(ground, hts, hrs, bare);
    return {
      link,
      climate,
      geometry,
      medianEdges: edgesOf(surface, geometry, covered.median),
      betaEdges: edgesOf(surface, geometry, covered.beta),
      deygoutEdges: this.conditions.edition === 14 ? deygoutEdgesOf(profile, hts, hrs, bare.median.c) : undefined,
      txShelter,
      rxShelter,
      startKm: profile.startKm,
    };
  }

  losses(path: PathAnalysis, frequencyMhz: number): Losses {
    const { geometry, climate } = path;
    const { distanceKm: d, angularDistanceMrad: theta } = geometry;
    const carrier = this.carrier(frequencyMhz);
    const { log, ductingTime } = this.terms(path);
    const lineOfSight = lineOfSightOf(geometry, climate, carrier, log);
    const diffraction = diffractionOf(path, carrier, lineOfSight, log);
    const troposcatter = troposcatterOf(d, theta, climate.annualPercent, carrier, log.d);
    const ducting = ductingOf(geometry, climate, path.link, carrier, lineOfSight.gasDbPerKm, ductingTime);
    const blend = blendOf(geometry, climate, lineOfSight, diffraction, ducting.lossDb, this.conditions.edition);
    const txClutterDb = clutterLossDb(path.txShelter, carrier.frequencyGhz);
    const rxClutterDb = clutterLossDb(path.rxShelter, carrier.frequencyGhz);
    const lossDb = combinedLossDb(troposcatter.lossDb, blend.lossDb) + txClutterDb + rxClutterDb; // (64)
    if (!Number.isFinite(lossDb)) throw new OutsideMethod('P.452 gives no finite loss for these inputs');
    const mechanism = dominantMechanism(geometry, diffraction, blend, troposcatter.lossDb);
    return { lossDb, mechanism, lineOfSight, diffraction, troposcatter, ducting, blend, txClutterDb, rxClutterDb };
  }

  carrier(frequencyMhz: number): Carrier {
    let carrier = this.carriers.get(frequencyMhz);
    if (carrier === undefined) {
      if (this.carriers.size >= CARRIERS_KEPT) this.carriers.clear();
      carrier = new Carrier(frequencyMhz, this.conditions, this.air);
      this.carriers.set(frequencyMhz, carrier);
    }
    return carrier;
  }

  private climate(profile: Profile, latitudeDeg: number): Climate {
    const { revision } = profile;
    if (this.latestClimate?.revision !== revision || this.latestClimate.climate.latitudeDeg !== latitudeDeg) {
      this.latestClimate = { revision, climate: climateOf(profile, latitudeDeg, this.conditions) };
    }
    return this.latestClimate.climate;
  }

  private terms(path: PathAnalysis): PathTerms {
    if (this.latestPath?.path !== path) {
      const log = logarithmsOf(path.geometry.distanceKm, path.climate);
      this.latestPath = { path, log, ductingTime: ductingTimeOf(path.geometry, path.climate, log) };
    }
    return this.latestPath;
  }
}
