import { answerProblems, setupQuestions, type Answers, type RecognisedFile } from '@lull/plan-file';
import { createInterface } from 'node:readline';
import { INTERRUPTED, printError } from './output';

/** Asks at the terminal for each answer that is not yet given. Enter takes the usual one, and Ctrl-D all the rest. */
export async function askAll(files: readonly RecognisedFile[], given: Answers): Promise<Answers> {
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  terminal.on('SIGINT', () => {
    printError('\nNothing was written.');
    process.exit(INTERRUPTED);
  });
  const lines = terminal[Symbol.asyncIterator]();
  const answers = { ...given };
  printError('\nNo file says the following. Press Enter to take the usual value, or type ? for help.\n');
  for (;;) {
    const question = setupQuestions(files, answers).find(({ key }) => answers[key] === undefined);
    if (question === undefined) break;
    terminal.setPrompt(`${question.label} [${question.usual}]: `);
    terminal.prompt();
    const line = await lines.next();
    if (line.done) break;
    if (line.value.trim() === '?' || answerProblems(files, { [question.key]: line.value }).length > 0)
      printError(`  ${question.hint}`);
    else answers[question.key] = line.value;
  }
  terminal.close();
  printError('');
  return answers;
}
