import { listSome } from '@lull/foundation';

/** A few words about one key. Anything false stands for a key that is not set. */
export type Phrase = string | false | 0 | undefined;

/** A phrase about the plan as a whole, under its heading. */
export type Statement = [subject: string, phrase: Phrase];

/**
 * How a rule's keys read. Each method is given a part of the plan as it was stated, with its times still text and its
 * fields named as in the protos, and declares the fields that it reads.
 */
export interface Wording {
  ofPlan?(plan: object): Statement[];
  ofJob?(job: object, money: (amount: number) => string): Phrase[];
  ofVessel?(vessel: object, money: (amount: number) => string): Phrase[];
}

export interface StatedDates {
  from: string;
  until: string;
}

/** `latest start 2030-07-01 09:00`. */
export const timePhrase = (lead: string, time: string | undefined): Phrase =>
  time && `${lead} ${time.replace('T', ' ')}`;

/** `from 2030-07-01 until 2030-07-08`. */
export const datesPhrase = ({ from, until }: StatedDates): string =>
  `${timePhrase('from', from)} ${timePhrase('until', until)}`;

/** `after inspection, service`. */
export const namesPhrase = (lead: string, names: readonly string[] = []): Phrase =>
  names.length > 0 && `${lead} ${listSome(names, 12)}`;
