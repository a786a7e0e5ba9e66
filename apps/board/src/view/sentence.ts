/** A rule's message with a capital and a full stop. A name that leads it keeps its spelling. */
export const sentence = (text: string): string =>
  text.replace(/^[a-z](?=[a-z]*[ ,'’])/, (letter) => letter.toUpperCase()).replace(/(?<![.!?])$/, '.');
