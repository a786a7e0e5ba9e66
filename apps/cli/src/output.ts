/** Users' names reach the terminal as text: control characters, but for line breaks and tabs, are shown. */
const printable = (text: string): string =>
  text.replace(/[^\P{Cc}\n\t]/gu, (char) => `\\x${char.charCodeAt(0).toString(16).padStart(2, '0')}`);

/** A command's result, on standard output. */
export const print = (text: string): void => void process.stdout.write(`${printable(text)}\n`);

/** A command's result under `--json`. */
export const printJson = (document: unknown): void =>
  void process.stdout.write(`${JSON.stringify(document)}\n`);

/** Part of a result too long for one string. It waits until the piece has been taken. */
export const printPiece = (text: string): Promise<void> =>
  new Promise((resolve) => process.stdout.write(text, () => resolve()));

/** Anything that is not the result, on standard error. */
export const printError = (text: string): void => void process.stderr.write(`${printable(text)}\n`);

export const printWarning = (text: string): void => printError(`Warning: ${text}`);

/** The exit status of a command that Ctrl-C ended with no result. */
export const INTERRUPTED = 130;
