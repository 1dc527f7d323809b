import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../../engine/base/package-info.js';
import { settingsIn } from '../../engine/base/settings.js';
import { headerKey } from '../../engine/files/table/columns.js';
import { LATITUDE, LONGITUDE } from '../../engine/files/table/places.js';
import { routeOf } from '../../engine/operations/common/operation.js';
import { flattened } from '../../engine/operations/common/parameters.js';
import { OPERATIONS } from '../../engine/operations/index.js';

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
    operations: OPERATIONS.map(({ run: _, parameters, ...declared }) => ({
      ...declared,
      route: routeOf({ ...declared, parameters }),
      parameters: flattened(parameters).filter((each) => !each.isCommandOnly),
    })),
    positionHeaders: { lon: LONGITUDE.aliases?.map(headerKey), lat: LATITUDE.aliases?.map(headerKey) },
  };
}
