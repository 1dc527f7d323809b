import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { projectRoot } from './shared.js';

export const textOf = (path: string) => readFileSync(join(projectRoot, path), 'utf8');

/** The files under some folders of the project, with forward slashes. */
export const filesUnder = (folders: string[], extension: string) =>
  folders.flatMap((folder) =>
    readdirSync(join(projectRoot, folder), { recursive: true, encoding: 'utf8' })
      .filter((name) => name.endsWith(extension))
      .map((name) => `${folder}/${name.replaceAll('\\', '/')}`),
  );

export const SOURCES = filesUnder(['engine', 'plugin-qgis-bridge/server'], '.ts');
