// Invented scenes for the obstacle method, with no terrain files.

import { buildCorridor } from '../../engine/obstacles/build.js';
import { type Corridor, fresnelScaleM, offsetOf, type Scope, STRIP_COUNT } from '../../engine/obstacles/corridor.js';
import { Zone } from '../../engine/p452/zone.js';

/** At x metres along the path and y to its right. */
export type Heights = (x: number, y: number) => number;

export interface InventedScene {
  lengthM: number;
  txHeightM: number;
  rxHeightM: number;
  ground?: Heights;
  /** Above the ground. */
  solid?: Heights;
  trees?: Heights;
}

const none: Heights = () => 0;

export function corridorOf(scene: InventedScene, scope: Partial<Scope> = {}, isSketched = true): Corridor {
  const { lengthM, ground = none, solid = none, trees = none } = scene;
  const layout = {
    from: { lonDeg: 5, latDeg: 50, heightM: scene.txHeightM },
    to: { lonDeg: 5, latDeg: 50 + lengthM / 111_229, heightM: scene.rxHeightM },
    frequencyMhz: 2750,
    lengthM,
    parts: lengthM,
  };
  const section = {
    groundM: new Float64Array(STRIP_COUNT),
    solidRisesM: new Float64Array(STRIP_COUNT),
    topRisesM: new Float64Array(STRIP_COUNT),
  };
  const sectionAt = (x: number) => {
    const scaleM = fresnelScaleM(layout, x);
    for (let strip = 0; strip < STRIP_COUNT; strip++) {
      const y = offsetOf(strip) * scaleM;
      section.groundM[strip] = ground(x, y);
      section.solidRisesM[strip] = solid(x, y);
      section.topRisesM[strip] = Math.max(section.solidRisesM[strip], trees(x, y));
    }
    return section;
  };
  const groundM = Array.from({ length: lengthM + 1 }, (_, x) => ground(x, 0));
  const whole = { leastFoliageDbPerM: 0.3, deltaN: 45, ...scope };
  return {
    ...buildCorridor(layout, whole, { groundM, sectionAt }, isSketched),
    zones: [{ end: lengthM + 1, zone: Zone.inland }],
    surfaceShare: null,
  };
}
