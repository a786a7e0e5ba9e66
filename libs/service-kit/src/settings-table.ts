import { SETTINGS, type Setting } from './settings';

const LETTERS = { 'weather-ingest': 'W', 'farm-power': 'P', optimizer: 'O', client: 'C' };

/** The manual's reference table of the settings, in Markdown. */
export function settingsTable(): string {
  const rows = Object.entries<Setting>(SETTINGS).map(([name, { usedBy, fallback, meaning }]) => {
    const defaults = typeof fallback === 'function' ? usedBy.map(fallback) : fallback ? [fallback] : [];
    const users = usedBy.map((user) => LETTERS[user]).join(' ');
    return [`\`${name}\``, users, defaults.map((text) => `\`${text}\``).join(', '), meaning];
  });
  return [['Variable', 'For', 'Default', 'Meaning'], Array<string>(4).fill('---'), ...rows]
    .map((cells) => `| ${cells.join(' | ')} |`)
    .join('\n');
}
