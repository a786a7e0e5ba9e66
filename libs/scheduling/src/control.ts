/** Where counted work stands, as in "morning 5 of 170". */
export interface StepCount {
  stepName: string;
  step: number;
  stepCount: number;
}

/** The outside world's hold on a search. */
export interface Control {
  /** True once the search should end with what it has. An oracle may reject its open questions from then on. */
  readonly stopped: boolean;
  /** Infinity without a time limit, and then no result may depend on the clock. */
  secondsLeft(): number;
  /** Lets signals and messages be handled. Rejects if the work is abandoned. */
  pause(): Promise<void>;
  report(stage: string, fraction: number, best?: number, count?: StepCount): void;
}

/** For work that is short, and that nobody watches. */
export const UNHURRIED: Control = {
  stopped: false,
  secondsLeft: () => Infinity,
  pause: () => Promise.resolve(),
  report: () => undefined,
};

/** Runs a step that the stop may cut off; undefined if it did. */
export async function unlessStopped<T>(control: Control, step: () => Promise<T>): Promise<T | undefined> {
  await control.pause();
  try {
    return control.stopped ? undefined : await step();
  } catch (error) {
    if (control.stopped) return undefined;
    throw error;
  }
}

/** The same control for a step that should leave some seconds of a time limit to those after it. It stops no sooner. */
export const hurried = (control: Control, secondsKept: number): Control => ({
  get stopped() {
    return control.stopped;
  },
  secondsLeft: () =>
    control.secondsLeft() === Infinity
      ? Infinity
      : Math.max(control.secondsLeft() - secondsKept, control.secondsLeft() / 10),
  pause: () => control.pause(),
  report: (...progress) => control.report(...progress),
});
