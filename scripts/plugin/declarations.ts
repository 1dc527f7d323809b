import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { INVESTIGATE_OPTIONS } from '../../engine/evidence/interference/investigate.js';
import { MASK_OPTIONS } from '../../engine/evidence/interference/radar-mask.js';
import { headerKey } from '../../engine/formats/table/columns.js';
import { LATITUDE, LONGITUDE } from '../../engine/formats/table/places.js';
import { PACKAGE_ROOT } from '../../engine/package-info.js';
import { settingsIn } from '../../engine/settings.js';

const listed = (entries: [string, object][]): object[] => entries.map(([key, declared]) => ({ key, ...declared }));

/**
 * The engine's declarations that the plugin needs before the engine runs. QGIS asks for the parameters of every
 * Processing algorithm as it starts, and must not wait for Node then.
 */
export function declarations(): object {
  const { engines } = JSON.parse(readFileSync(join(PACKAGE_ROOT, 'package.json'), 'utf8')) as {
    engines: { node: string };
  };
  return {
    oldestNode: engines.node.replace(/^\D+/, ''),
    settings: listed(settingsIn('rule')),
    investigate: listed(Object.entries(INVESTIGATE_OPTIONS)),
    radarMask: Object.values(MASK_OPTIONS).map((group) => listed(Object.entries(group))),
    positionHeaders: { lon: LONGITUDE.aliases?.map(headerKey), lat: LATITUDE.aliases?.map(headerKey) },
  };
}
