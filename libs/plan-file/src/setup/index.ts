// From a site's own files to a plan: recognise them, ask what they do not say, and write it.
export { refuseExistingPlan } from './new-files';
export { answerProblems, setupQuestions, type Answers, type Question } from './questions';
export { recogniseFiles } from './recognise';
export type { FileKind, RecognisedFile } from './recognised';
export { setupProblems, writePlanFromFiles, type WrittenPlan } from './write-plan';
