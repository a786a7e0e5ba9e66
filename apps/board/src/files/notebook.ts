import { mkdir } from 'node:fs/promises';
import { dirname } from 'node:path';
import * as z from 'zod';
import { contentOf, replaceFile } from './whole-file';

const notes = z.looseObject({
  /** The last day that the planner has closed. */
  closedDate: z.string().optional(),
  /** When the board first saw each of the last few contents of the plan's weather files. The one in use is first. */
  forecasts: z.array(z.object({ digest: z.string(), received: z.iso.datetime() })).optional(),
  /** An accepted revision that the server has yet to publish. */
  unpublishedRevision: z.int().optional(),
  /** Pairs of a repair and an order that the planner has said are for different failures. */
  keptApart: z.array(z.string()).optional(),
});

export type Notes = z.infer<typeof notes>;

/** So that a forecast which is put back keeps its age. */
const MAX_KEPT_FORECASTS = 10;

/** board.json: what the board remembers that belongs to no plan and no schedule. */
export class Notebook {
  notes: Notes = {};
  private content?: Buffer;

  constructor(readonly path: string) {}

  read(): void {
    this.content = contentOf(this.path);
    try {
      this.notes = notes.parse(JSON.parse(String(this.content)));
    } catch {
      this.notes = {};
    }
  }

  /** Notes which weather is in use. `received` counts only if this is the first that the board sees of it. */
  async noteForecast(digest: string, received: Date): Promise<void> {
    const { forecasts = [] } = this.notes;
    if (forecasts.at(0)?.digest === digest) return;
    const entry = forecasts.find((one) => one.digest === digest) ?? {
      digest,
      received: received.toISOString(),
    };
    await this.write({ forecasts: [...new Set([entry, ...forecasts])].slice(0, MAX_KEPT_FORECASTS) });
  }

  async write(changes: Notes): Promise<void> {
    this.read();
    const content = Buffer.from(`${JSON.stringify({ ...this.notes, ...changes }, undefined, 2)}\n`);
    await mkdir(dirname(this.path), { recursive: true });
    await replaceFile(this.path, this.content, content);
    this.read();
  }
}
