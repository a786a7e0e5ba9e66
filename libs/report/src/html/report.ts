import type { Plan, Schedule } from '@lull/contracts';
import { Clock } from '../content/clock';
import { isOperated } from '../content/week';
import { basisSection } from './basis';
import { chartData } from './charts';
import { daySheetsSection, vesselsSection } from './day-sheets';
import { baselinesSection, convergenceSection, daysSection, farmSection, timelineSection } from './evidence';
import { jobsSection } from './jobs';
import type { Section } from './markup';
import { missedSection } from './missed';
import { changesSection, uncertaintySection, violationsSection } from './operations';
import { page } from './page';
import { seasonSection, summary } from './summary';
import { weekSection } from './week';

/** report.html. */
export function reportHtml(schedule: Schedule, plan: Plan): string {
  const clock = new Clock(schedule);
  return page({
    title: [schedule.planName, 'Maintenance schedule'].filter(Boolean).join(' · '),
    header: summary(schedule, clock),
    sections: sectionsOf(schedule, plan, clock),
    footer: 'Made with Lull. Check the latest forecast before every trip.',
    dataId: 'chart-data',
    data: chartData(schedule, plan, clock),
  });
}

/** What people sail by comes first, and the season's detail is folded. A schedule that is only studied is all open. */
function sectionsOf(schedule: Schedule, plan: Plan, clock: Clock): Section[] {
  const isLed = isOperated(schedule);
  const details = [
    timelineSection(schedule, plan, clock),
    vesselsSection(schedule, clock),
    uncertaintySection(schedule, clock),
    baselinesSection(schedule),
    farmSection(schedule),
    daysSection(schedule),
    jobsSection(schedule, clock),
    convergenceSection(schedule),
    basisSection(schedule, plan, clock),
  ];
  return [
    violationsSection(schedule),
    isLed ? weekSection(schedule, clock) : undefined,
    missedSection(schedule),
    changesSection(schedule, clock),
    daySheetsSection(schedule, clock),
    isLed ? seasonSection(schedule, clock) : undefined,
    ...details.map((section) => section && { ...section, isFolded: isLed }),
  ].filter((section) => section !== undefined);
}
