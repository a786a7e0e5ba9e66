// The price of each day for the held job: columns behind the rows, figures above them, and the job's ghost.
import { midnightsOf } from '@lull/report/charts';
import { signedFixed } from '../../amounts';
import type { MovePrice } from '../../protocol';
import { inObjective } from '../format';
import { bestMs, heldJob, prices, priceText, targetMs } from './hold';
import { LANE_PX } from './rows';
import { wholeDay, type Scale, type Viewport } from './scale';

const STEPS = 4;
const LETTER_PX = 7.2;

/** Each day's class. The darkest step starts at nine in ten of the sizes, so that one dear day does not pale the rest. */
function shader(all: Map<number, MovePrice>): (dayMs: number) => string {
  const sizes = [...all.values()].flatMap((price) => (price.work ? [Math.abs(price.score)] : []));
  const top = sizes.sort((a, b) => a - b)[Math.floor(0.9 * sizes.length)] || 1;
  return (dayMs) => {
    const price = all.get(dayMs);
    if (price?.work === undefined) return price?.isCrowded ? 'full' : 'shut';
    const change = price.score;
    const step = Math.min(STEPS, Math.ceil((STEPS * Math.abs(change)) / top - 0.02));
    return step <= 0 ? 'even' : `${change < 0 ? 'saves' : 'costs'}-${step}`;
  };
}

/** `+1.2k`, in as few letters as a day's width holds. A rise is the first to lose its sign. */
function compact(value: number, widthPx: number): string {
  const [size, unit] = Math.abs(value) >= 999.5 ? [value / 1000, 'k'] : [value, ''];
  if (Math.abs(size) < 0.05) return '0';
  const [fine, rough] = [Math.abs(size) < 9.95 ? 1 : 0, 0].map((digits) => signedFixed(size, digits) + unit);
  const forms = [fine, fine.replace('+', ''), rough.replace(/[+±]/, '')];
  return forms.find((form) => LETTER_PX * form.length <= widthPx) ?? forms[2];
}

export function Shading({ view, scale, shown, isLabelled }: Viewport & { isLabelled?: boolean }) {
  const all = prices.value;
  if (all === undefined) return null;
  const classOf = shader(all);
  return (
    <div class={isLabelled ? 'prices' : 'shading'}>
      {midnightsOf(shown).map((ms) => {
        const price = all.get(ms);
        return (
          <div
            key={ms}
            class={`${classOf(ms)} ${ms === bestMs.value ? 'best' : ''}`}
            style={scale.place(wholeDay(ms))}
          >
            {isLabelled && scale.dayPx >= 22 && price?.work && compact(inObjective(view, price), scale.dayPx)}
          </div>
        );
      })}
    </div>
  );
}

/** The target day, the job's work if it started there, and its price in words. */
export function Target({
  scale,
  topPx,
  isOnLeft,
}: {
  scale: Scale;
  topPx: number;
  isOnLeft(xPx: number): boolean;
}) {
  if (heldJob.value === undefined) return null;
  const price = prices.value?.get(targetMs.value);
  const xPx = scale.x(targetMs.value) + Math.min(scale.dayPx / 2, 40);
  return (
    <>
      <div class="target" style={scale.place(wholeDay(targetMs.value))} />
      {price?.work?.map((span) => (
        <div key={span.startMs} class="ghost" style={{ ...scale.place(span, 3), top: `${topPx}px` }} />
      ))}
      <div
        class={`tip ${price?.reason ? 'refused' : ''} ${isOnLeft(xPx) ? '' : 'flipped'}`}
        style={{ left: `${xPx}px`, top: `${topPx + LANE_PX + 4}px` }}
      >
        {priceText(targetMs.value)}
      </div>
    </>
  );
}
