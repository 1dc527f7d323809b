import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { scratchFolder } from '../../support/shared.js';
import { missingForQgis, Profile } from './harness.js';
import { visit } from './visit.js';

const scratch = scratchFolder();
const hasLibreOffice = spawnSync('which', ['soffice']).status === 0;

describe.skipIf(missingForQgis.length > 0)('the profile, the table and the map, in Dutch', () => {
  let profile: Profile;
  beforeAll(() => {
    profile = new Profile(scratch, { locale: 'nl_BE' });
  });

  visit('views', () => profile);

  it.skipIf(!hasLibreOffice)('copies text that LibreOffice keeps as text', ({ skip }) => {
    const copied = join(profile.folder, 'copied.html');
    skip(!existsSync(copied));
    const conversion = ['--infilter=HTML (StarCalc)', '--convert-to', 'fods', '--outdir', scratch, copied];
    execFileSync('soffice', ['--headless', ...conversion], { env: profile.env });
    const sheet = readFileSync(join(scratch, 'copied.fods'), 'utf8');
    const cells = [...sheet.matchAll(/office:value-type="(\w+)"(?: office:value="([^"]*)")?[^>]*>\s*<text:p>([^<]*)/g)];
    expect(cells.map(([, type, value, text]) => [type, value ?? text])).toEqual([
      ['string', '=1+1'],
      ['string', '007'],
      ['string', '&lt;b&gt;&quot;a&quot; &amp; b'],
      ['string', '1-2'],
      ['float', '-1234.5'],
    ]);
  });
});
