/** The board will not do what was asked, and has changed nothing. The message is for the planner. */
export class Refusal extends Error {
  override readonly name = 'Refusal';
}
