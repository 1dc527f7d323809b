// The first page's cautions on the ground itself. They come from the terrain's files, so the folder cannot prove them.

import type { Problem } from '../../../base/problems.js';
import { Engine, type EngineOptions } from '../../../batch/engine.js';
import { FILE } from '../folder/contents.js';
import type { Sources } from '../folder/request.js';

const CODES = ['synthetic-terrain', 'surface-over-surface-model', 'obstacles-over-surface-model'];

/** `engine` may hold files that the dossier was not made with. `onPaths` opens only the ground that its profiles cross. */
export async function cautionsLeftOut(
  engine: Engine,
  { warnings: told }: Sources,
  onPaths: EngineOptions & { dem: string[] },
): Promise<Problem[]> {
  const isLeftOut = ({ code }: Problem): boolean => CODES.includes(code) && !told.some((each) => each.code === code);
  if (!engine.warnings.some(isLeftOut) || onPaths.dem.length === 0) return [];
  const own = await Engine.open(onPaths);
  const lacking = own.warnings.filter(isLeftOut);
  await own.close();
  return lacking.map(({ message }) => ({
    code: 'terrain-differs',
    file: FILE.sources,
    field: 'warnings',
    message: `the dossier lacks this caution: ${message}`,
  }));
}
