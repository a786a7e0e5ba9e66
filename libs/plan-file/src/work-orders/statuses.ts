import { columnKey } from '@lull/tables';

// What the statuses of maintenance systems mean: Maximo's, SAP PM's, and plain words in the North Sea's languages.

/** What a status says of the work. */
export type Standing = 'closed' | 'waiting' | 'open';

const anyOf = (words: string): string =>
  `(?:${words.trim().split(/\s+/).join('|').replaceAll('_', '[ _-]?')})(?!\\p{L})`;
const atStart = (words: string) => new RegExp(`^(?:\\d+[ .:_-]+)?${anyOf(words)}`, 'iu');
const anywhere = (words: string) => new RegExp(`(?<!\\p{L})${anyOf(words)}`, 'iu');

const CLOSED_WORDS = `(?:(?:work|job|field|technically|business|order)_)*(?:comp|compl|completed?|closed?|done|finished)
  can canc cncl cancel cancell?ed deleted histedit void(?:ed)? rejected withdrawn resolved archived obsolete
  (?:technisch_)?abgeschlossen erledigt geschlossen storniert fertig abgebrochen gelöscht beendet
  afsluttet avsluttet avslutad lukket udført utført fullført færdig ferdig annulleret kansellert aflyst
  gereed afgerond afgesloten gesloten voltooid uitgevoerd geannuleerd vervallen
  terminée? clôturée? fermée? annulée? cerrad[ao] completad[ao] finalizad[ao] cancelad[ao] anulad[ao] zakończon[ey] zamknięte`;

/** SAP lists several system statuses in one cell, in English or German. PCNF, partly confirmed, is open. */
const CLOSED_CODES = anywhere('TECO CLSD CNF NCMP DLFL DLT TABG ABGS RÜCK LÖVM LÖKZ');
const STARTS_CLOSED = atStart(CLOSED_WORDS);
const HOLDS_CLOSED = anywhere(CLOSED_WORDS);
const WHOLLY_CLOSED = new RegExp(`${STARTS_CLOSED.source}$`, 'iu');

/** After such a word as "complete", these take it back. */
const NOT_YET = anywhere('part(?:ly|ial|ially) requested rejected start teilweise');

const WAITING =
  anywhere(`WMATL WAPPR WPCOND WPARTS? MSPT FMAT (?:on_)?hold (?:a)?waiting wait suspended blocked deferred
  wartet warten zurückgestellt afventer venter wacht(?:en|end)? en_attente en_espera`);

const OPEN =
  anywhere(`APPR WSCH INPRG SCHED WPLAN WASSGN ASSIGNED DISPATCH(?:ED)? CRTD REL RELE PREL PCNF EROF FREI TRÜC INIT OSNO NOPR
  open(?:ed)? new approved released planned planning (?:un)?scheduled ready created active (?:not_)?started accepted issued
  in_progress in_work wip ongoing to_do backlog pending reopened overdue incomplete not_(?:completed?|done|closed|finished)
  offen neu eröffnet freigegeben geplant in_arbeit in_bearbeitung åben åpen öppen ny planlagt frigivet i_gang pågår
  nieuw gepland vrijgegeven in_uitvoering ouverte? planifiée? en_cours abiert[ao] planificad[ao] en_curso otwarte`);

/** Whether a status is one of a site's own, as a whole or as one of several in the cell. */
export function isAmong(status: string, listed: readonly string[] = []): boolean {
  const words = [status, ...status.split(/\s+/)].map(columnKey);
  return listed.some((word) => words.includes(columnKey(word)));
}

/** Undefined for a status that is not known. "Not completed" is open, and "Closed - duplicate" is not. */
export function standingOf(status: string): Standing | undefined {
  if (CLOSED_CODES.test(status) || (STARTS_CLOSED.test(status) && !NOT_YET.test(status))) return 'closed';
  // "Open - completed" could be either.
  if (HOLDS_CLOSED.test(status) && !/\bnot\b/i.test(status)) return undefined;
  return WAITING.test(status) ? 'waiting' : OPEN.test(status) ? 'open' : undefined;
}

/** For a cell that may be any text: "Closed" says that work is over, and "Closed loop test" does not. */
export const saysClosed = (cell: string): boolean =>
  WHOLLY_CLOSED.test(cell) || (CLOSED_CODES.test(cell) && /^\p{Lu}{3,4}( +\p{Lu}{3,4})*$/u.test(cell));

export const isInProgress = (status: string): boolean =>
  /^(inprg|in progress|started)\b|\bPCNF\b/i.test(status);
