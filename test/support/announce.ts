import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';

const runs = (command: string, ...words: string[]) => spawnSync(command, words).status === 0;

/** Says which tests will be skipped. With TERRA452_ALL_TESTS set, as in CI, none may be for want of a tool or data. */
export default function announce() {
  const needs: [isThere: boolean, tests: string][] = [
    [
      existsSync(resolve(import.meta.dirname, '../../../shared/itu-validation')),
      "the ITU's examples and real terrain: no ../shared",
    ],
    [
      runs('ogrinfo', '--version') && runs('/usr/bin/python3', '-c', 'import osgeo.gdal'),
      'files checked by GDAL: no GDAL',
    ],
    [
      runs('/usr/bin/python3', '-c', 'import qgis') && runs('xvfb-run', '--help'),
      'the plugin in QGIS: no QGIS or xvfb',
    ],
    [runs('pdftotext', '-v'), "the dossier's text: no pdftotext"],
  ];
  const lacking = needs.filter(([isThere]) => !isThere).map(([, tests]) => tests);
  if (process.env.TERRA452_ALL_TESTS) {
    if (lacking.length > 0) throw new Error(`Cannot run the tests of ${lacking.join('; ')}`);
    return undefined;
  }
  lacking.push('the installed package, which need the npm registry: TERRA452_ALL_TESTS is not set');
  return () => console.log(lacking.map((tests) => `Skipped the tests of ${tests}`).join('\n'));
}
