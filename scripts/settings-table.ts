import { allowedValues, settingsIn } from '../engine/base/settings.js';

const START = '<!-- The table is made from engine/base/settings.ts by `npm run generate`. -->';

/** The text of docs/settings.md with its table, which ends the page, brought up to date. */
export function withSettingsTable(page: string): string {
  const rows = settingsIn('rule').map(([key, setting]) => {
    const cells = [
      `\`--${setting.flag}\``,
      `\`${key}\``,
      setting.about,
      setting.default ?? 'none',
      allowedValues(setting),
    ];
    return `| ${cells.join(' | ')} |\n`;
  });
  return `${page.split(START)[0]}${START}\n\n| flag | key | what it is | default | allowed |\n| --- | --- | --- | --- | --- |\n${rows.join('')}`;
}
