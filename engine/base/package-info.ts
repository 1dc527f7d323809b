import { createRequire } from 'node:module';
import { dirname } from 'node:path';

const require = createRequire(import.meta.url);

export const PACKAGE_ROOT: string = dirname(require.resolve('terra452/package.json'));
export const VERSION: string = (require('terra452/package.json') as { version: string }).version;
