import type { Rule } from './rule';

/** Between two turbines, a team's vessel must collect it, sail and set it down. */
export const teamMove: Rule = {
  ids: ['team-move'],
  isCrowding: true,
  demands: ({ vessels, maxJobsPerDay }) =>
    vessels.length === 0 || maxJobsPerDay === 1
      ? []
      : [
          {
            rule: 'team-move',
            needsMoves: true,
            describe: (_, date) =>
              `on ${date} the teams must change turbines, and the vessels cannot move them in the time between their visits`,
          },
        ],
};
