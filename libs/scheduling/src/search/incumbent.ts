import { mean } from '@lull/foundation';
import type { Solution } from '../model/model';
import { compareScores, valueOf, type Objective, type Score } from '../model/objective';
import type { Scorer } from '../model/scorer';

/** A search after one round or generation. */
export interface Step {
  evaluationCount: number;
  best: number;
  mean?: number;
}

/** The best solution so far, by exact scores alone, and how it came about. */
export class Incumbent {
  /** Absent until something has been scored. */
  score?: Score;
  isProvenOptimal = false;
  /** The share of the search's work that is done. It stays under 1 if work was left out to meet a time limit. */
  doneFraction = 0;
  readonly steps: Step[] = [];

  /** @param solution Feasible; it stands until something has been scored. */
  constructor(
    public solution: Solution,
    readonly objective: Objective,
    readonly scorer: Scorer,
  ) {}

  get value(): number | undefined {
    return this.score && valueOf(this.score);
  }

  scoresOf(solutions: readonly Solution[]): Promise<Score[]> {
    return this.scorer.scores(this.objective, solutions);
  }

  /** Scores some solutions, keeps the best if it is better, and gives their scores. */
  async consider(solutions: readonly Solution[], isGeneration = false): Promise<Score[]> {
    const scores = await this.scoresOf(solutions);
    scores.forEach((score, i) => {
      if (score[0] < Infinity && (!this.score || compareScores(score, this.score) < 0))
        [this.solution, this.score] = [solutions[i], score];
    });
    const { evaluationCount } = this.scorer;
    if (this.score)
      this.steps.push({
        evaluationCount,
        best: valueOf(this.score),
        mean: isGeneration ? mean(scores.map(valueOf)) : undefined,
      });
    return scores;
  }
}
