import type { Dataset, ForecastIssue, Plan } from '@lull/contracts';
import { groupBy, InputError, listSome, range } from '@lull/foundation';
import type { WeatherPort } from '@lull/contracts/ports';
import type { Calendar, Issue } from '@lull/scheduling';
import { checkedWindHeightM, seriesOf } from './series';

export const FORECASTS_FIELD = 'weather.forecastDatasetId';

/** An issue on a calendar, with what its dataset says of it. */
export interface DatedIssue extends Issue {
  described: ForecastIssue;
}

/** The plan's dataset of forecasts; undefined if it names none. */
export async function openForecasts(
  plan: Plan,
  port: WeatherPort,
  signal?: AbortSignal,
): Promise<Dataset | undefined> {
  const id = plan.weather?.forecastDatasetId;
  const dataset = id ? await port.getDataset(id, signal) : undefined;
  if (dataset === undefined || dataset.issues.length > 0) return dataset;
  throw new InputError({
    reason: 'NOT_FORECASTS',
    field: FORECASTS_FIELD,
    problem: 'the dataset has no issues',
    cure: 'Ingest its files with are_forecasts, on a weather service that is recent enough to know it.',
  });
}

/**
 * The issues that have hours on a calendar, oldest first.
 *
 * @param limitHeightM The height at which limits on the wind "as given" are meant.
 */
export async function issuesOn(
  calendar: Calendar,
  plan: Plan,
  dataset: Dataset,
  limitHeightM: number,
  port: WeatherPort,
  signal?: AbortSignal,
): Promise<DatedIssue[]> {
  const [start, end] = [0, calendar.hourCount].map((hour) => new Date(calendar.instantMs(hour)));
  const messages = await port.readHours({ datasetId: dataset.id, start, end }, signal);
  const byMember = groupBy(messages, ({ memberIndex }) => memberIndex);
  return dataset.issues.flatMap((described) => {
    const { firstMemberIndex, memberCount, issueTime } = described;
    const members = range(firstMemberIndex, firstMemberIndex + memberCount).map((index) =>
      (byMember.get(index) ?? []).flatMap(({ hours }) => hours),
    );
    const first = members[0].at(0)?.time;
    if (first === undefined) return [];
    const hasWind = members.some((hours) => hours.some((hour) => hour.windSpeedMps !== undefined));
    const windHeightM = hasWind ? checkedWindHeightM(plan, described.windHeightM) : limitHeightM;
    return {
      described,
      issuedMs: issueTime?.getTime() ?? NaN,
      firstHour: calendar.hourAt(first.getTime()),
      members: members.map((hours) => seriesOf(plan, hours, windHeightM, limitHeightM)),
    };
  });
}

/** A guessed time may be earlier than the true one, and so let a morning see what it could not have known. */
export function checkAreStated({ issues }: Dataset): void {
  const guessed = issues.filter(({ isTimeGuessed }) => isTimeGuessed).map(({ fileNames }) => fileNames);
  if (guessed.length === 0) return;
  throw new InputError({
    reason: 'GUESSED_ISSUE_TIME',
    field: FORECASTS_FIELD,
    problem: `past forecasts can be judged only by stated issue times, and there is none for ${listSome(guessed, 3)}`,
    cure: 'State when each was issued: in a column named issued, or with { path, issued } in the plan.',
  });
}
