// eslint-disable-next-line @typescript-eslint/triple-slash-reference -- every project that imports this one needs it
/// <reference path="./saxen.d.ts" />
import { Parser } from 'saxen';

/** Gives an attribute of the element that has just opened, by its name without a prefix. */
export type Attribute = (name: string) => string | undefined;

/** What to do at each element. Names come without their prefix. */
interface Visitor {
  open?(name: string, attribute: Attribute): void;
  /** `text` is what stands since the last tag opened. */
  close?(name: string, text: string): void;
}

const withoutPrefix = (name: string): string => name.slice(name.indexOf(':') + 1);

/** Goes through an XML document without building it, since a sheet can have a million elements. */
export function visitXml(xml: string, { open, close }: Visitor): void {
  let text = '';
  new Parser()
    .on('openTag', (name, attributes, decode) => {
      text = '';
      open?.(withoutPrefix(name), (wanted) => {
        const all = attributes() || {};
        const value =
          all[wanted === 'id' ? (Object.keys(all).find((it) => it.endsWith(':id')) ?? '') : wanted];
        return value && decode(value);
      });
    })
    .on('text', (part, decode) => (text += decode(part)))
    .on('cdata', (part) => (text += part))
    .on('closeTag', (name) => close?.(withoutPrefix(name), text))
    .parse(xml);
}

/** Joins the runs of a formatted text, without the pronunciation that Japanese workbooks keep beside them. */
export class TextRuns {
  private text = '';
  private isPronunciation = false;

  open(name: string): void {
    if (name === 'rPh') this.isPronunciation = true;
  }

  close(name: string, text: string): void {
    if (name === 'rPh') this.isPronunciation = false;
    else if (name === 't' && !this.isPronunciation) this.text += text;
  }

  take(): string {
    const { text } = this;
    this.text = '';
    return unescaped(text);
  }
}

/** A workbook writes a carriage return as `_x000D_`. */
export const unescaped = (text: string): string =>
  text.replace(/_x([0-9a-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
